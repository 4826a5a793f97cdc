sig Item { cost: Int }

check unionIsNotAddition { 1 + 2 != 3 and plus[1, 2] = 3 and 1 + 2 >= 3 }
check wrapAround { plus[7, 1] = -8 and mul[3, 3] = -7 and 8 = -8 }
check division { div[-7, 2] = -3 and rem[-7, 2] = -1 and div[1, 0] = -1 }
check shifts { 1 << 2 = 4 and -4 >> 1 = -2 and -4 >>> 1 = 6 }
check sumKeepsRepeats { cost = Item -> 2 => (sum i: Item | i.cost) = 6 and sum[Item.cost] = 2 } for exactly 3 Item
check order { max[1 + 5] = 5 and min = -8 and prevs[-7] = -8 and larger[1 + 2, 2] = 3 and signum[-3] = -1 }
check casts { Int[1 + 2] = 1 + 2 and int[1 + 2] = 3 }
