package field

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// present records that a JSON field is there and not null, whatever it holds.
type present bool

func (p *present) UnmarshalJSON(value []byte) error {
	*p = string(value) != "null"
	return nil
}

// text is a JSON string, or any other value as it is written. Null is "".
type text string

func (t *text) UnmarshalJSON(value []byte) error {
	switch {
	case value[0] == '"' && bytes.ContainsRune(value, '\\'):
		return json.Unmarshal(value, (*string)(t))
	case string(value) != "null":
		*t = text(bytes.TrimSpace(bytes.Trim(value, `"`)))
	}
	return nil
}

// identify names a device by its EUI if it has one, since names change and repeat.
func identify(eui, name string) event {
	eui, name = norm.NFC.String(eui), norm.NFC.String(name)
	if eui == "" {
		return event{key: name, id: name}
	}
	const euiBytes = 8
	// The protobuf JSON of ChirpStack v3 writes bytes in base64.
	if len(eui) == base64.StdEncoding.EncodedLen(euiBytes) {
		if raw, err := base64.StdEncoding.DecodeString(eui); err == nil && len(raw) == euiBytes {
			eui = hex.EncodeToString(raw)
		}
	}
	e := event{key: eui, id: eui, name: name}
	if len(eui) == hex.EncodedLen(euiBytes) && strings.Trim(eui, "0123456789abcdefABCDEF") == "" {
		e.key = strings.ToLower(eui)
	}
	return e
}

// skeleton is what is left of a name without its case, spaces and punctuation.
func skeleton(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKC.String(name))
}

func parseCounter(number string) (uint32, bool) {
	value, err := strconv.ParseFloat(number, 64)
	return uint32(value), err == nil && isCounter(value)
}

func isCounter(value float64) bool {
	return value >= 0 && value <= math.MaxUint32 && value == math.Trunc(value)
}

// unixSecond reads an ISO 8601 time. Times only help to order frames, so any
// other, such as the ambiguous 01/02/2024, is left unknown: 0.
func unixSecond(moment string) uint32 {
	if moment == "" {
		return 0
	}
	moment = strings.Replace(moment, " ", "T", 1)
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05"} {
		if t, err := time.Parse(layout, moment); err == nil && isCounter(float64(t.Unix())) {
			return uint32(t.Unix())
		}
	}
	return 0
}
