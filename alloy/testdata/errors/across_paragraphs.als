-- A faulty declaration silences the uses of its name, and hides no other fault.
sig Account { owner: one Person }
sig Person { friends: set Persn, near: set friends } { some friends } -- ERROR "did you mean Person?"
fun held[p: Persn]: set Account { owner.p } -- ERROR "did you mean Person?"
fun all1: set Acount { Account } -- ERROR "did you mean Account?"
sig Bank { clients = all1.owner }
fact { all a: Account | a.ownr in Person } -- ERROR "did you mean owner?"
pred uses { some held[Person] + all1 and Person.friends.held in Account and some Bank.clients }
assert safe { no Person.friends }
check saef -- ERROR "did you mean safe?"
run held
