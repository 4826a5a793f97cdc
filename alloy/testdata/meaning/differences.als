-- Where the Alloy Analyzer departs from the language reference, we follow the reference.
open util/time
open util/seqrel[Value] as list
sig Value {}
sig Part in Value { link: set Value }
sig Start in Value {}
one sig Cell { held: dynamic[Value], values = Value }
let apply[f, x] = f[x]
let empty[x] = no x

check macroKeepsMultiplicity { all t: Time | one Cell.held.t }
run macroAsArgument { apply[empty, Part] }
check definedFieldOfSingleton { Cell.values = Value }
check conditionalDoesNotSum { (no Value => #Value else 1 + 2) != 3 }
check zeroMinusEightIsADifference { 0 - 8 = 0 }
check appendToEmpty { all v: Value | list/append[none -> none, firstIdx -> v] = firstIdx -> v }
run orderOnSomeAtoms { #Part = 2 and pred/totalOrder[Part, Start, link] }
run orderOnNoAtoms { no Part and pred/totalOrder[Part & Value, Start, link] }
check countsWithoutIntegers { #Value = 2 and #Value != 0 } for 3 but exactly 2 Value, 0 Int
run rangeStandsForItsLastSize { #Value = 3 } for 2 but 1..3 Value
check countOfANumber { #plus[1, 2] < 2 }

-- Each command of a chain gets its own answer.
run chainStart { some Value } => check chainEnd { lone Value } for 2 expect 1
