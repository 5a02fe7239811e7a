package uplinks

import (
	"strings"

	"github.com/tidwall/gjson"
)

// A node is a key that some format reads. All of them form one tree, so that an
// object is walked once however many formats there are.
type node struct {
	slot     int
	children map[string]*node
}

var (
	keys  = &node{}
	slots = 1
)

func (n *node) child(key string) *node {
	key = string(plainKey(nil, key))
	if n.children[key] == nil {
		if n.children == nil {
			n.children = map[string]*node{}
		}
		n.children[key] = &node{slot: slots}
		slots++
	}
	return n.children[key]
}

// plainKey appends a key without its case and punctuation, so devEUI is also dev_eui.
func plainKey(to []byte, key string) []byte {
	for _, b := range []byte(key) {
		if lower := b | 0x20; lower >= 'a' && lower <= 'z' {
			to = append(to, lower)
		} else if b >= '0' && b <= '9' || b >= 0x80 {
			to = append(to, b)
		}
	}
	return to
}

// A field is the slots in which something may stand, the best first.
type field []int

// at declares a field by its paths. An array stands for its first element, and
// a path may also be one key with the dots in it.
func at(paths ...string) (f field) {
	for _, path := range paths {
		n := keys
		for key := range strings.SplitSeq(path, ".") {
			n = n.child(key)
		}
		if f = append(f, n.slot); strings.Contains(path, ".") {
			f = append(f, keys.child(path).slot)
		}
	}
	return f
}

// An entry holds an object's JSON by slot.
type entry []string

func (e entry) fill(n *node, object gjson.Result) {
	if object.IsArray() {
		object = object.Get("0")
	}
	if !object.IsObject() {
		return
	}
	object.ForEach(func(key, value gjson.Result) bool {
		var buffer [64]byte
		if child := n.children[string(plainKey(buffer[:0], key.Str))]; child != nil && value.Type != gjson.Null && e[child.slot] == "" {
			if e[child.slot] = value.Raw; child.children != nil {
				e.fill(child, value)
			}
		}
		return true
	})
}

// raw is the JSON of a field that is there and not null, or else "".
func (e entry) raw(f field) string {
	for _, slot := range f {
		if e[slot] != "" {
			return e[slot]
		}
	}
	return ""
}

func (e entry) has(f field) bool { return e.raw(f) != "" }

// text is the first string that is not empty, or number or truth value as it is written.
func (e entry) text(f field) string {
	for _, slot := range f {
		if value := e[slot]; value != "" && value[0] != '{' && value[0] != '[' {
			if value[0] == '"' {
				value = strings.TrimSpace(gjson.Parse(value).Str)
			}
			if value != "" {
				return value
			}
		}
	}
	return ""
}
