package field

import (
	"fmt"

	"lorarelay/internal/input/problem"
)

// Notes are sentences on what was skipped or assumed.
type Notes []string

func (n *Notes) add(format string, args ...any) { *n = append(*n, fmt.Sprintf(format, args...)) }

// count adds a note whose %s is a number of things, unless that is zero.
func (n *Notes) count(number int, noun, format string) {
	if number > 0 {
		n.add(format, problem.Counted(number, noun))
	}
}
