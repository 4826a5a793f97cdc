// Natural numbers as ordered atoms. An operation whose result is out of range gives the empty set.
module util/natural

private open util/ordering[Natural] as ord

sig Natural {}
one sig Zero in Natural {}
lone sig One in Natural {}

fact { Zero = ord/first and Zero.(ord/next) in One }

private fun rank[x: Natural]: Int { #ord/prevs[x] }
private fun area[x, y: Natural]: Int { #(ord/prevs[x] -> ord/prevs[y]) }

fun inc[x: Natural]: lone Natural { x.(ord/next) }
fun dec[x: Natural]: lone Natural { (ord/next).x }
fun add[x, y: Natural]: lone Natural { { z: Natural | rank[x] fun/add rank[y] = rank[z] } }
fun sub[x, y: Natural]: lone Natural { { z: Natural | rank[y] fun/add rank[z] = rank[x] } }
fun mul[x, y: Natural]: lone Natural { { z: Natural | area[x, y] = rank[z] } }
// Only an exact quotient exists.
fun div[x, y: Natural]: lone Natural { { z: Natural | area[y, z] = rank[x] } }

pred lt[x, y: Natural] { x.(ord/lt)[y] }
pred lte[x, y: Natural] { x.(ord/lte)[y] }
pred gt[x, y: Natural] { x.(ord/gt)[y] }
pred gte[x, y: Natural] { x.(ord/gte)[y] }

fun min[xs: set Natural]: lone Natural { xs - ord/nexts[xs] }
fun max[xs: set Natural]: lone Natural { xs - ord/prevs[xs] }
