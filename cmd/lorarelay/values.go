package main

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"lorarelay/pipeline/experiment"
)

// The kinds of flag here read values as an experiment does. pflag's own read 010
// as 8, and answer a slip with the name of a Go function.

// decimal is a flag for a whole number.
type decimal struct{ into *int }

func (d decimal) Type() string   { return "N" }
func (d decimal) String() string { return strconv.Itoa(*d.into) }

func (d decimal) Set(text string) error {
	value, ok := parseNumber(text)
	switch {
	case !ok || value != math.Trunc(value):
		return errors.New("give a whole number")
	case math.Abs(value) > 1<<53:
		return errors.New("give a smaller number")
	}
	*d.into = int(value)
	return nil
}

// number is a flag for a finite number.
type number struct{ into *float64 }

func (n number) Type() string   { return "NUMBER" }
func (n number) String() string { return strconv.FormatFloat(*n.into, 'g', -1, 64) }

func (n number) Set(text string) error {
	var ok bool
	if *n.into, ok = parseNumber(text); !ok {
		return errors.New("give a number with a decimal point and no unit, such as 14 or 2.5")
	}
	return nil
}

// share is a flag for a fraction, which may be given in per cent.
type share struct{ into *float64 }

func (s share) Type() string   { return "RATE" }
func (s share) String() string { return number(s).String() }

func (s share) Set(text string) error {
	text, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	value, ok := parseNumber(text)
	if !ok {
		return errors.New("give a fraction such as 0.001 or 1e-3, or a percentage such as 0.1%")
	}
	if percent { // moving the point is exact, where 0.7 / 100 is not 0.007
		value, _ = parseNumber(strconv.FormatFloat(value, 'f', -1, 64) + "e-2")
	}
	*s.into = value
	return nil
}

var plainNumber = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

func parseNumber(text string) (float64, bool) {
	text = strings.ReplaceAll(strings.TrimSpace(text), "−", "-")
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil && plainNumber.MatchString(text)
}

// span is a flag for a length of time.
type span struct{ into *time.Duration }

func (s span) Type() string   { return "DURATION" }
func (s span) String() string { return s.into.String() }

func (s span) Set(text string) (err error) {
	if *s.into, err = time.ParseDuration(text); err != nil {
		*s.into, err = experiment.ParseDuration(text)
	}
	return err
}

// explainFlagError words the one slip that pflag's own kinds are left to catch: --quiet=yes.
func explainFlagError(_ *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok && invalid.GetFlag().Value.Type() == "bool" {
		return errors.New("--" + invalid.GetFlag().Name + " is a switch; give it alone, or with =true or =false")
	}
	return err
}
