module lib/box[T]
private open util/boolean
sig Box { item: T, private sealed: Bool }
private sig Lid {}
fun items: set T { Box.item }
pred full { items = T }
let both[a, b] = a and b
