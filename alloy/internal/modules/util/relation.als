// Properties of binary relations. Where there is a set argument, the property is asked of its atoms.
module util/relation

fun dom[rel: univ -> univ]: set rel.univ { rel.univ }
fun ran[rel: univ -> univ]: set rel[univ] { rel[univ] }

pred total[rel: univ -> univ, atoms: set univ] { no a: atoms | no rel[a] }
pred functional[rel: univ -> univ, atoms: set univ] { all a: atoms | lone rel[a] }
pred function[rel: univ -> univ, atoms: set univ] { all a: atoms | one rel[a] }
pred surjective[rel: univ -> univ, atoms: set univ] { total[~rel, atoms] }
pred injective[rel: univ -> univ, atoms: set univ] { functional[~rel, atoms] }
pred bijective[rel: univ -> univ, atoms: set univ] { function[~rel, atoms] }
pred bijection[rel: univ -> univ, from, to: set univ] { function[rel, from] and function[~rel, to] }

pred reflexive[rel: univ -> univ, atoms: set univ] { no (atoms <: iden) - rel }
pred irreflexive[rel: univ -> univ] { no rel & iden }
pred symmetric[rel: univ -> univ] { rel = ~rel }
pred antisymmetric[rel: univ -> univ] { no (rel & ~rel) - iden }
pred transitive[rel: univ -> univ] { no rel.rel - rel }
pred acyclic[rel: univ -> univ, atoms: set univ] { no a: atoms | a in a.^rel }
pred complete[rel: univ -> univ, atoms: univ] { all disj a, b: atoms | b in a.rel or a in b.rel }

pred preorder[rel: univ -> univ, atoms: set univ] { transitive[rel] and reflexive[rel, atoms] }
pred equivalence[rel: univ -> univ, atoms: set univ] { symmetric[rel] and preorder[rel, atoms] }
pred partialOrder[rel: univ -> univ, atoms: set univ] { antisymmetric[rel] and preorder[rel, atoms] }
pred totalOrder[rel: univ -> univ, atoms: set univ] { complete[rel, atoms] and partialOrder[rel, atoms] }
