open util/ordering[A] as o
open util/ordering[V] as o -- ERROR "two different modules" ERROR "a var signature cannot be"
open util/graph[Missing] -- ERROR "no signature named Missing"
sig A {}
sig B {}
sig B {} -- ERROR "already a signature"
var sig V {}
assert a {}
assert a {} -- ERROR "declared twice"
