open util/sequence[E] as atoms
sig E {}
one sig H { s, t: seq E }

check addThenDrop { all e: E | #H.s < 3 => H.s.add[e].butlast = H.s and H.s.add[e].last = e } for 3
check insertThenDelete { all e: E, i: H.s.inds | #H.s < 3 => H.s.insert[i, e].delete[i] = H.s } for 3
check restIsASlice { H.s.rest = H.s.subseq[1, 2] and isSeq[H.s.rest] } for 3
check appendAddsLengths { plus[#H.s, #H.t] <= 3 => #H.s.append[H.t] = plus[#H.s, #H.t] and H.s in H.s.append[H.t] } for 3
check search { all e: H.s.elems | H.s[H.s.idxOf[e]] = e and (H.s.idxOf[e] != H.s.lastIdxOf[e] => H.s.hasDups) } for 3
check atomsAreCanonical { all a, b: Seq | a.startsWith[b] and b.startsWith[a] => a = b } for 3
check atomsAdd { all a, b: Seq, e: E | atoms/add[a, e, b] => b.last = e and b.startsWith[a] } for 3
run allAtomsFit { allExist } for exactly 2 E, 7 Seq, 2 SeqIdx
run oneAtomShort { allExist } for exactly 1 E, 2 Seq, 2 SeqIdx expect 0
