open util/graph[V]
open util/ternary as three
sig V { e: set V, t: V -> V }

check trees { tree[e] and some V => #e = minus[#V, 1] and treeRootedAt[e, roots[e]] }
check rings { ring[e] iff e in V one -> one V and V -> V in ^e }
check dags { dag[e] iff no iden & ^e }
check leavesAndInner { leaves[e] = V - e.V and innerNodes[e] = e.V }
check equivalences { equivalence[e, V] iff e = V <: *(e + ~e) }
check totalOrders { totalOrder[e, V] and some V => one v: V | v.e = V }
check bijections { bijection[e, V, V] iff e in V one -> one V }
check flips { all a, b, c: V | a -> b -> c in t iff b -> a -> c in flip12[t] and c -> b -> a in flip13[t] and a -> c -> b in flip23[t] } for 2
check projections { select13[t] = { a, c: V | some a.t.c } and mid[t] = V.t.V and three/dom[t] = t.V.V } for 2
