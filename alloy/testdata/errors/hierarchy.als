sig Staff in Person {}
sig Person {}
sig Clerk extends Staff {} -- ERROR "cannot extend the subset signature"
sig Age extends Int {} -- ERROR "write in instead of extends"
sig Temp extends Persn {} -- ERROR "did you mean Person?"
abstract sig Group in Person {} -- ERROR "cannot be abstract"
enum Level { Low, High }
sig Other extends Level {} -- ERROR "only a one sig"
sig Egg extends Hen {} -- ERROR "its own ancestor"
sig Hen extends Egg {}
