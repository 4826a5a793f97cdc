package term

import (
	"math"
	"strconv"
	"strings"
)

// Delay is a retention period, such as 10y+6mo.
type Delay struct {
	Text    string // in lower case, without spaces
	Seconds int64

	// AsMonths is the delay that was meant if a capital M stands for months and not minutes, or nil if there is none.
	AsMonths *Delay
}

// ParseDelay reads whole numbers with units, joined by "+".
func ParseDelay(text string) (Delay, *Error) {
	delay := Delay{Text: strings.ToLower(strings.Join(strings.Fields(text), ""))}
	for addend := range strings.SplitSeq(text, "+") {
		addend = strings.ToLower(strings.TrimSpace(addend))
		unit := strings.TrimLeft(addend, "0123456789")
		digits := strings.TrimSuffix(addend, unit)
		seconds := unitSeconds(strings.TrimSpace(unit))
		if digits == "" || seconds == 0 {
			return Delay{}, &Error{
				Message: strconv.Quote(Brief(strings.TrimSpace(text))) + " is not a delay",
				Hint:    "write whole numbers with the units y, mo, w, d, h, m or s, as in 14d or 10y+6mo",
			}
		}

		count, err := strconv.ParseInt(digits, 10, 64)
		if err != nil || count > (math.MaxInt64-delay.Seconds)/seconds {
			return Delay{}, &Error{Message: "the delay " + Brief(delay.Text) + " is too long"}
		}
		delay.Seconds += count * seconds
	}
	delay.AsMonths = asMonths(text)
	return delay, nil
}

// asMonths reads a well-formed delay with months for each unit M. It returns nil if there is no such unit.
func asMonths(text string) *Delay {
	written := strings.Join(strings.Fields(text), "") + "+"
	if !strings.Contains(written, "M+") {
		return nil
	}

	respelt := strings.ToLower(strings.TrimSuffix(strings.ReplaceAll(written, "M+", "mo+"), "+"))
	months, err := ParseDelay(respelt)
	if err != nil {
		return &Delay{Text: respelt, Seconds: math.MaxInt64} // it is too long to count
	}
	return &months
}

// unitSeconds returns 0 for what is no unit.
func unitSeconds(unit string) int64 {
	const day = 24 * 60 * 60
	switch unit {
	case "y":
		return 365 * day
	case "mo":
		return 30 * day
	case "w":
		return 7 * day
	case "d":
		return day
	case "h":
		return 60 * 60
	case "m":
		return 60
	case "s":
		return 1
	}
	return 0
}
