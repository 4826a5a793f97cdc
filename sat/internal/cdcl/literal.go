package cdcl

import "unsafe"

// lit is twice a variable, plus one if negated. Variable 0 does not exist, so 0 means "none".
type lit uint32

func positive(v uint32) lit { return lit(v << 1) }

func (l lit) not() lit { return l ^ 1 }

func (l lit) variable() uint32 { return uint32(l >> 1) }

// sign is the value that l's variable has when l is true.
func (l lit) sign() int8 { return 1 - 2*int8(l&1) }

// withSign is the literal that is true when v has the given value.
func withSign(v uint32, value int8) lit { return lit(v<<1) | lit(uint8(value)>>7) }

func fromDIMACS(x int32) lit {
	if x < 0 {
		return lit(-x)<<1 | 1
	}
	return lit(x) << 1
}

func (l lit) dimacs() int32 { return int32(l>>1) * int32(l.sign()) }

// toDIMACS appends the literals to a slice.
func toDIMACS(to []int32, literals []lit) []int32 {
	for _, l := range literals {
		to = append(to, l.dimacs())
	}
	return to
}

// at is &items[i] without the bounds check, for the few loops where the solver spends its time.
// Builds with the race detector keep the check.
func at[T any, I ~uint32 | ~int](items []T, i I) *T {
	if checkBounds {
		return &items[i]
	}
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(items)), uintptr(i)*unsafe.Sizeof(items[0])))
}
