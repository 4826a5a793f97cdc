-- The library's predicates also judge atoms that have left univ.
open util/relation
open util/graph[Site]
var sig Site {}

check totalOnDeparted { all s: Site | always total[s -> s, s] } for 2 but 2 steps
check surjectiveOnDeparted { all s: Site | always surjective[s -> s, s] } for 2 but 2 steps
run treeWithDepartedRoot { some disj a, b, c: Site | after (Site = b + c and tree[a -> b + a -> c]) } for 3 but 2 steps
