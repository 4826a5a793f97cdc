// Integer arithmetic and order. Every module opens this one.
// Arithmetic sums the integers of each argument, so an empty set counts as 0.
module util/integer

fun plus[a, b: Int]: Int { a fun/add b }
fun add[a, b: Int]: Int { a fun/add b }
fun minus[a, b: Int]: Int { a fun/sub b }
fun sub[a, b: Int]: Int { a fun/sub b }
fun mul[a, b: Int]: Int { a fun/mul b }
fun div[a, b: Int]: Int { a fun/div b }
fun rem[a, b: Int]: Int { a fun/rem b }
fun negate[a: Int]: Int { 0 fun/sub a }
fun signum[a: Int]: Int { a > 0 => 1 else a < 0 => -1 else 0 }
fun larger[a, b: Int]: Int { a >= b => sum[a] else sum[b] }
fun smaller[a, b: Int]: Int { a >= b => sum[b] else sum[a] }

pred eq[a, b: Int] { sum[a] = sum[b] }
pred lt[a, b: Int] { a < b }
pred lte[a, b: Int] { a <= b }
pred gt[a, b: Int] { b < a }
pred gte[a, b: Int] { b <= a }

// Unlike the other tests, this one does not sum.
pred zero[a: Int] { 0 = a }
pred pos[a: Int] { 0 < a }
pred neg[a: Int] { 0 > a }
pred nonpos[a: Int] { 0 >= a }
pred nonneg[a: Int] { 0 <= a }

fun min: one Int { fun/min }
fun max: one Int { fun/max }
fun next: Int -> Int { fun/next }
fun prev: Int -> Int { ~fun/next }
fun nexts[a: Int]: set Int { a.^fun/next }
fun prevs[a: Int]: set Int { (^fun/next).a }
fun min[numbers: set Int]: lone Int { numbers - numbers.^fun/next }
fun max[numbers: set Int]: lone Int { numbers - (^fun/next).numbers }

// The position of an element in a chain, from 0, and the element at a position.
fun elem2int[element: univ, chain: univ -> univ]: lone Int { #((^chain).element) }
fun int2elem[position: Int, chain: univ -> univ, elements: set univ]: lone elements {
  { element: elements | elem2int[element, chain] = sum[position] }
}
