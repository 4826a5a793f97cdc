// Projections and permutations of the columns of a ternary relation.
module util/ternary

private let column1[t] = t.univ.univ
private let column2[t] = t[univ].univ
private let column3[t] = t[univ][univ]

fun dom[t: univ -> univ -> univ]: set column1[t] { column1[t] }
fun mid[t: univ -> univ -> univ]: set column2[t] { column2[t] }
fun ran[t: univ -> univ -> univ]: set column3[t] { column3[t] }

fun select12[t: univ -> univ -> univ]: t.univ { t.univ }
fun select23[t: univ -> univ -> univ]: t[univ] { t[univ] }
fun select13[t: univ -> univ -> univ]: column1[t] -> column3[t] { { a: column1[t], c: t[a][univ] } }

fun flip12[t: univ -> univ -> univ]: column2[t] -> column1[t] -> column3[t] { { b: column2[t], a: column1[t], c: t[a][b] } }
fun flip13[t: univ -> univ -> univ]: column3[t] -> column2[t] -> column1[t] { { c: column3[t], b: column2[t], a: t.c.b } }
fun flip23[t: univ -> univ -> univ]: column1[t] -> column3[t] -> column2[t] { { a: column1[t], c: column3[t], b: t[a].c } }
