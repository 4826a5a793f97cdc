open util/ordering[Person] as people
open util/ordering[Role] as roles
sig Person { holds: set Role, boss: lone Person } { some boss.boss } -- ERROR "write @boss"
sig Role { holds: set Role }
assert safe { no Role }
pred may[p: Person, r: Role] { r in p.holds }
let twice[x] = x + x

fact { some Persno } -- ERROR "did you mean Person?"
fact { all who: Person | some whoo.bos } -- ERROR "did you mean who?" ERROR "did you mean boss?"
fact { some holds } -- ERROR "field Person <: holds or field Role <: holds"
fact { some first } -- ERROR "people/first or roles/first"
fact { some people/Ord } -- ERROR "nothing named people/Ord"
fact { safe } -- ERROR "only check can use"
fact { some this } -- ERROR "only in a signature"
fact { may[Person] } -- ERROR "takes 2 arguments, but is given 1"
fact { may[Role, Role] } -- ERROR "may takes Person for p, but this has type Role"
fact { may[Person, Role, Role] } -- ERROR "is given more"
fact { some twice } -- ERROR "macro twice takes 1 argument"
check may -- ERROR "check needs an assertion"
run safe -- ERROR "write check safe"
check save -- ERROR "did you mean safe?"
run {} for 3 but 2 Rol -- ERROR "did you mean Role?"
