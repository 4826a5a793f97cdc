// Sequences as atoms. No two have the same contents, and only those within the scope of Seq exist,
// so an operation is a predicate that relates its input to its result.
module util/sequence[elem]

open util/ordering[SeqIdx] as ord

sig SeqIdx {}
sig Seq { seqElems: SeqIdx -> lone elem } { ord/prevs[seqElems.elem] in seqElems.elem }

fact distinctContents { all disj a, b: Seq | a.seqElems != b.seqElems }

fun firstIdx: SeqIdx { ord/first }
fun finalIdx: SeqIdx { ord/last }

fun at[list: Seq, index: SeqIdx]: lone elem { list.seqElems[index] }
fun inds[list: Seq]: set SeqIdx { list.seqElems.elem }
fun elems[list: Seq]: set elem { list.seqElems[SeqIdx] }
fun first[list: Seq]: lone elem { at[list, ord/first] }
fun last[list: Seq]: lone elem { at[list, lastIdx[list]] }
fun lastIdx[list: Seq]: lone SeqIdx { ord/max[inds[list]] }
fun afterLastIdx[list: Seq]: lone SeqIdx { ord/min[SeqIdx - inds[list]] }
fun indsOf[list: Seq, x: elem]: set SeqIdx { list.seqElems.x }
fun idxOf[list: Seq, x: elem]: lone SeqIdx { ord/min[indsOf[list, x]] }
fun lastIdxOf[list: Seq, x: elem]: lone SeqIdx { ord/max[indsOf[list, x]] }

private fun length[list: Seq]: Int { #inds[list] }

pred isEmpty[list: Seq] { no list.seqElems }
pred hasDups[list: Seq] { length[list] > #elems[list] }
pred startsWith[list, front: Seq] { inds[front] <: list.seqElems = front.seqElems }

pred rest[list, result: Seq] {
  some list.seqElems
  result.seqElems = (ord/next).(list.seqElems)
}

pred add[list: Seq, x: elem, result: Seq] {
  length[result] = length[list] fun/add 1
  startsWith[result, list]
  at[result, afterLastIdx[list]] = x
}

pred setAt[list: Seq, index: SeqIdx, x: elem, result: Seq] { list.seqElems ++ (index -> x) = result.seqElems }

pred insert[list: Seq, index: SeqIdx, x: elem, result: Seq] {
  length[result] = length[list] fun/add 1
  ord/prevs[index] <: result.seqElems = ord/prevs[index] <: list.seqElems
  at[result, index] = x
  ord/nexts[index] <: result.seqElems = ord/nexts[index] <: (ord/prev).(list.seqElems)
}

// The whole of part occurs in whole, from an index on.
pred copy[part, whole: Seq, start: SeqIdx] {
  all old: inds[part] | some new: SeqIdx {
    #(ord/prevs[new] - ord/prevs[start]) = #ord/prevs[old]
    ord/gte[new, start] and at[whole, new] = at[part, old]
  }
}

pred append[front, back, result: Seq] {
  length[result] = length[front] fun/add length[back]
  startsWith[result, front] and copy[back, result, afterLastIdx[front]]
}

pred subseq[list, result: Seq, start, end: SeqIdx] {
  length[result] = #((ord/prevs[end] + end) - ord/prevs[start])
  ord/lte[start, end] and copy[result, list, start]
}

pred noDuplicates { no list: Seq | hasDups[list] }

// The empty sequence exists, and every one with room can be extended by each of its candidates.
private pred grows[list: Seq, candidates: set elem] {
  some afterLastIdx[list] => all x: candidates | some longer: Seq | this/add[list, x, longer]
}

pred allExist {
  some list: Seq | isEmpty[list]
  all list: Seq | grows[list, elem]
}

pred allExistNoDuplicates {
  noDuplicates
  some list: Seq | isEmpty[list]
  all list: Seq | grows[list, elem - elems[list]]
}
