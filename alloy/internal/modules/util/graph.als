// Properties of a directed graph over a signature.
module util/graph[node]

open util/relation as rel

pred undirected[edges: node -> node] { edges = ~edges }
pred noSelfLoops[edges: node -> node] { no edges & iden }
pred rootedAt[edges: node -> node, start: node] { no node - start.*edges }
pred stronglyConnected[edges: node -> node] { all start: node | rootedAt[edges, start] }
pred weaklyConnected[edges: node -> node] { stronglyConnected[edges + ~edges] }
pred ring[edges: node -> node] { rel/function[edges, node] and stronglyConnected[edges] }
pred dag[edges: node -> node] { rel/acyclic[edges, node] }
pred forest[edges: node -> node] { rel/injective[edges, node] and dag[edges] }
pred tree[edges: node -> node] { forest[edges] and lone { start: node | no edges.start } }
pred treeRootedAt[edges: node -> node, start: node] { rootedAt[edges, start] and forest[edges] }

fun roots[edges: node -> node]: set node { node - node.^edges }
fun innerNodes[edges: node -> node]: set node { node & (^edges).node }
fun leaves[edges: node -> node]: set node { node - innerNodes[edges] }
