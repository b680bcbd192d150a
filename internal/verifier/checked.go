package verifier

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
)

// The two ways in which a certificate proves nothing.
var (
	ErrInvalid    = errors.New("the proof fails")
	ErrUnreadable = errors.New("cannot read the certificate")
)

// halt unwinds a step. Checks panic with it, so that the argument reads straight through.
type halt struct{ error }

// require rejects the proof unless a condition holds.
func require(holds bool, format string, args ...any) {
	if !holds {
		panic(halt{fmt.Errorf("%w: %s", ErrInvalid, fmt.Sprintf(format, args...))})
	}
}

// expect refuses the file unless a condition holds.
func expect(holds bool, format string, args ...any) {
	if !holds {
		panic(halt{fmt.Errorf("%w: %s", ErrUnreadable, fmt.Sprintf(format, args...))})
	}
}

// attempt calls f, and returns what halted it.
func attempt(f func()) (err error) {
	defer func() {
		r := recover()
		if h, ours := r.(halt); ours {
			err = h.error
		} else if r != nil {
			panic(r)
		}
	}()
	f()
	return nil
}

// All arithmetic on the numbers of a step goes through these, or has a comment that bounds it.

func add(a, b int64) int64 {
	sum := a + b
	require((sum > a) == (b > 0), "a sum overflows")
	return sum
}

func mul(a, b int64) int64 {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	require(high == 0 && low <= math.MaxInt64, "a product overflows")
	return a * b
}

func sub(a, b int64) int64 { return add(a, mul(b, -1)) }

func within[T int | int64](value, least, most T) bool { return least <= value && value <= most }
