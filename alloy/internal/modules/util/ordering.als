// A total order on a signature, whose scope becomes exact.
module util/ordering[exactly elem]

private one sig Ord { First: set elem, Next: elem -> elem } { pred/totalOrder[elem, First, Next] }

private fun later: elem -> elem { ^(Ord.Next) }

fun first: one elem { Ord.First }
fun last: one elem { elem - Ord.Next.elem }
fun next: elem -> elem { Ord.Next }
fun prev: elem -> elem { ~(Ord.Next) }

// All that lies strictly after, or before, some element of the argument.
fun nexts[x: elem]: set elem { x.(this/later) }
fun prevs[x: elem]: set elem { (this/later).x }

pred lt[x, y: elem] { x in this/prevs[y] }
pred gt[x, y: elem] { x in this/nexts[y] }
pred lte[x, y: elem] { this/lt[x, y] or x = y }
pred gte[x, y: elem] { this/gt[x, y] or x = y }

fun smaller[x, y: elem]: elem { this/lt[x, y] => x else y }
fun larger[x, y: elem]: elem { this/lt[x, y] => y else x }
fun min[xs: set elem]: lone elem { xs - this/nexts[xs] }
fun max[xs: set elem]: lone elem { xs - this/prevs[xs] }
