package experiment

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"

	"lorarelay/figures/table"
	"lorarelay/model/scenario"
)

const day = 24 * time.Hour

var (
	timeUnits = map[string]time.Duration{
		"": time.Second, "ns": time.Nanosecond, "us": time.Microsecond, "µs": time.Microsecond, "ms": time.Millisecond,
		"s": time.Second, "sec": time.Second, "m": time.Minute, "min": time.Minute, "h": time.Hour, "d": day,
	}
	timePart = regexp.MustCompile(`^(` + numberPattern + `) *([a-zµ]*) *`)
)

// exactNumber reads decimal text without rounding, so that 0.1 + 0.2 is 0.3.
func exactNumber(text string) (*big.Rat, bool) {
	// The float is tried first because an exponent can make a rational huge.
	n, err := strconv.ParseFloat(text, 64)
	if err != nil || len(text) > 40 {
		return nil, false
	}
	if n == 0 {
		return new(big.Rat), true
	}
	return new(big.Rat).SetString(text)
}

// seconds reads "300ms", "1 h 30 m" or a bare number of seconds.
func seconds(text string) (*big.Rat, bool) {
	text = strings.ToLower(strings.TrimSpace(text))
	total := new(big.Rat)
	for rest := text; ; {
		part := timePart.FindStringSubmatch(rest)
		if part == nil {
			return nil, false
		}
		count, isNumber := exactNumber(strings.ReplaceAll(part[1], "_", ""))
		unit, isUnit := timeUnits[part[2]]
		if !isNumber || !isUnit || part[2] == "" && part[0] != text {
			return nil, false
		}
		total.Add(total, count.Mul(count, big.NewRat(int64(unit), int64(time.Second))))
		if rest = rest[len(part[0]):]; rest == "" {
			return total, true
		}
	}
}

// ParseDuration reads a duration as an experiment file writes it.
func ParseDuration(text string) (time.Duration, error) {
	return duration(0, scenario.MaxDuration).parse(&value{shape: scalar, text: text})
}

func duration(least, most time.Duration) kind[time.Duration] {
	allowed := fmt.Sprintf("a duration from %s to %s, such as 300ms, 30s, 3m, 3h or plain seconds", formatDuration(least), formatDuration(most))
	zero := 0.0
	return kind[time.Duration]{
		allowed: allowed, format: formatDuration,
		cell: func(d time.Duration) string { return table.Exact(float64(d) / float64(time.Second)) },
		schema: anyOf(schema{Type: "number", Minimum: &zero},
			schema{Type: "string", Pattern: `^(` + numberPattern + ` *(ns|us|µs|ms|s|sec|m|min|h|d) *)+$`}),
		parse: func(v *value) (time.Duration, error) {
			if commaInside.MatchString(v.text) {
				return 0, v.commaFault()
			}
			total, ok := seconds(v.text)
			if !ok {
				return 0, v.isNot(allowed)
			}
			nanoseconds, err := strconv.ParseInt(total.Mul(total, big.NewRat(int64(time.Second), 1)).FloatString(0), 10, 64)
			if d := time.Duration(nanoseconds); err != nil || d < least || d > most {
				return 0, v.fault("%s is out of range; give %s", v.brief(), allowed)
			}
			return time.Duration(nanoseconds), nil
		},
	}
}

// formatDuration uses the largest unit that leaves a whole number.
func formatDuration(d time.Duration) string {
	for _, name := range []string{"d", "h", "m", "s", "ms", "us"} {
		if unit := timeUnits[name]; d%unit == 0 && d != 0 {
			return fmt.Sprintf("%d%s", d/unit, name)
		}
	}
	if d == 0 {
		return "0s"
	}
	return fmt.Sprintf("%dns", d)
}
