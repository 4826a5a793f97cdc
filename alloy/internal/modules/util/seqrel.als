// Sequences as relations from the ordered signature SeqIdx, whose scope bounds their length.
module util/seqrel[elem]

open util/ordering[SeqIdx] as ord

sig SeqIdx {}

private fun rank[i: SeqIdx]: Int { #ord/prevs[i] }

fun firstIdx: SeqIdx { ord/first }
fun finalIdx: SeqIdx { ord/last }

pred isSeq[list: SeqIdx -> elem] {
  list in SeqIdx -> lone elem
  ord/prevs[list.elem] in list.elem
}
pred isEmpty[list: SeqIdx -> elem] { no list }
pred hasDups[list: SeqIdx -> elem] { #list.elem > #SeqIdx.list }

fun inds[list: SeqIdx -> elem]: set SeqIdx { list.elem }
fun elems[list: SeqIdx -> elem]: set elem { list[SeqIdx] }
fun first[list: SeqIdx -> elem]: lone elem { (ord/first).list }
fun last[list: SeqIdx -> elem]: lone elem { this/lastIdx[list].list }
fun lastIdx[list: SeqIdx -> elem]: lone SeqIdx { ord/max[list.elem] }
fun afterLastIdx[list: SeqIdx -> elem]: lone SeqIdx { ord/min[SeqIdx - list.elem] }
fun indsOf[list: SeqIdx -> elem, x: elem]: set SeqIdx { list.x }
fun idxOf[list: SeqIdx -> elem, x: elem]: lone SeqIdx { ord/min[list.x] }
fun lastIdxOf[list: SeqIdx -> elem, x: elem]: lone SeqIdx { ord/max[list.x] }

fun rest[list: SeqIdx -> elem]: SeqIdx -> elem { list[ord/next] }
fun butlast[list: SeqIdx -> elem]: SeqIdx -> elem { list - (this/lastIdx[list] <: list) }
fun setAt[list: SeqIdx -> elem, at: SeqIdx, x: elem]: SeqIdx -> elem { list ++ (at -> x) }
fun add[list: SeqIdx -> elem, x: elem]: SeqIdx -> elem { list + this/afterLastIdx[list] -> x }

fun insert[list: SeqIdx -> elem, at: SeqIdx, x: elem]: SeqIdx -> elem {
  let kept = ord/prevs[at] <: list, moved = (ord/prev :> (at + ord/nexts[at])).list |
    kept + at -> x + moved
}

fun delete[list: SeqIdx -> elem, at: SeqIdx]: SeqIdx -> elem {
  (ord/next :> ord/nexts[at]).list + ord/prevs[at] <: list
}

fun append[front, back: SeqIdx -> elem]: SeqIdx -> elem {
  let end = this/lastIdx[front], length = #(end + ord/prevs[end]) |
    front + { new, old: SeqIdx | rank[old] fun/add length = rank[new] }.back
}

// The elements from one index to another, both included.
fun subseq[list: SeqIdx -> elem, start, end: SeqIdx]: SeqIdx -> elem {
  { new: SeqIdx, old: SeqIdx - ord/nexts[end] | rank[old] fun/sub rank[start] = rank[new] }.list
}
