// The operations on values declared with seq: relations from the indexes 0, 1, ... to elements.
// The keyword opens this module as "seq". A result that would pass the last index is cut short.
module util/sequniv

private fun below[i: Int]: set Int { integer/prevs[i] }
private fun above[i: Int]: set Int { integer/nexts[i] }

pred isSeq[list: Int -> univ] { list in (seq univ) }
pred isEmpty[list: Int -> univ] { no list }
pred hasDups[list: Int -> univ] { #this/inds[list] > #this/elems[list] }

fun inds[list: Int -> univ]: set Int { list.univ }
fun elems[list: Int -> univ]: set list[Int] { list[seq/Int] }
fun first[list: Int -> univ]: lone list[Int] { 0.list }
fun last[list: Int -> univ]: lone list[Int] { this/lastIdx[list].list }
fun lastIdx[list: Int -> univ]: lone Int { integer/max[list.univ] }
fun afterLastIdx[list: Int -> univ]: lone Int { integer/min[seq/Int - list.univ] }
fun indsOf[list: Int -> univ, x: univ]: set Int { list.x }
fun idxOf[list: Int -> univ, x: univ]: lone Int { integer/min[list.x] }
fun lastIdxOf[list: Int -> univ, x: univ]: lone Int { integer/max[list.x] }

fun rest[list: Int -> univ]: list { (seq/Int <: fun/next).list }
fun butlast[list: Int -> univ]: list { (seq/Int <: list) - (this/lastIdx[list] <: list) }
fun setAt[list: Int -> univ, at: Int, x: univ]: list + seq/Int -> x { list ++ (at -> x) }
fun add[list: Int -> univ, x: univ]: list + seq/Int -> x { list + this/afterLastIdx[list] -> x }

fun insert[list: Int -> univ, at: Int, x: univ]: list + seq/Int -> x {
  let kept = below[at] <: list, moved = (~fun/next :> (at + above[at])).list |
    seq/Int <: (kept + at -> x + moved)
}

fun delete[list: Int -> univ, at: Int]: list {
  (fun/next :> above[at]).list + below[at] <: list
}

fun append[front, back: Int -> univ]: front + back {
  let length = this/lastIdx[front] fun/add 1 |
    some front => front + { new, old: seq/Int | old fun/add length = sum[new] }.back else back
}

// The elements from one index to another, both included.
fun subseq[list: Int -> univ, start, end: Int]: list {
  { new: seq/Int, old: seq/Int - above[end] | old fun/sub start = sum[new] }.list
}
