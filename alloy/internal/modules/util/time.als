// Time as an ordered signature, for models that do not use var.
// An action is a predicate over two times, and a condition a predicate over one.
module util/time

open util/ordering[Time]

sig Time {}

// Bounds for a field that has one value, or any number, at each time.
let dynamic[values] = values one -> Time
let dynamicSet[values] = values -> Time

// One action and then another.
let then[earlier, later, start, end] { some middle: Time | earlier[start, middle] and later[middle, end] }

// whileN repeats an action at most N times, until the condition fails.
let while0[condition, action, start, end] { start = end and not condition[start] }
let while1[condition, action, start, end] { round[while0, condition, action, start, end] }
let while2[condition, action, start, end] { round[while1, condition, action, start, end] }
let while3[condition, action, start, end] { round[while2, condition, action, start, end] }
let while4[condition, action, start, end] { round[while3, condition, action, start, end] }
let while5[condition, action, start, end] { round[while4, condition, action, start, end] }
let while6[condition, action, start, end] { round[while5, condition, action, start, end] }
let while7[condition, action, start, end] { round[while6, condition, action, start, end] }
let while8[condition, action, start, end] { round[while7, condition, action, start, end] }
let while9[condition, action, start, end] { round[while8, condition, action, start, end] }
let while = while3

private let round[remaining, condition, action, start, end] {
  some middle: Time {
    not condition[start] => middle = start else action[start, middle]
    remaining[condition, action, middle, end]
  }
}
