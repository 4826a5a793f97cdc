// Truth values as atoms.
module util/boolean

abstract sig Bool {}
one sig True extends Bool {}
one sig False extends Bool {}

pred isTrue[x: Bool] { no x - True }
pred isFalse[x: Bool] { no x - False }

fun Not[x: Bool]: Bool { (True + False) - x }
fun And[x, y: Bool]: Bool { isTrue[x + y] => True else False }
fun Nor[x, y: Bool]: Bool { isFalse[x + y] => True else False }
fun Or[x, y: Bool]: Bool { some (x + y) & True => True else False }
fun Nand[x, y: Bool]: Bool { some (x + y) & False => True else False }
fun Xor[x, y: Bool]: Bool { no Not[x + y] => True else False }
