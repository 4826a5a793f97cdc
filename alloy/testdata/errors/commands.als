sig A { up: lone A }
sig B {}
sig Part in A {}
one sig Only {}
enum Level { Low }
pred rooted[a: A] { no a.up or rooted[a.up] } -- ERROR "calls itself"
run rooted
run {} for 2 A -- ERROR "says nothing about B"
run {} for 3 but 2 Part -- ERROR "takes no scope"
run {} for 3 but 2 Only -- ERROR "must be 1"
run {} for 3 but 2 Level -- ERROR "has its members"
run {} for 3 but 2 A, 3 A -- ERROR "two scopes"
run {} for 3 but 2 String -- ERROR "must be exact"
run {} for 3 but 8 seq -- ERROR "at most 7 elements"
run {} for 3 but 5 steps -- ERROR "steps need a var declaration"
