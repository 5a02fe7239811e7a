package uplinks

import (
	"regexp"
	"strings"
)

// The words by which a type, a direction or a topic tells what an entry is, as skeletons.
var (
	upLabel    = regexp.MustCompile(`^(un)?(confirmed)?(data)?(up|ul|u|rx|updf|upstream|uplink(message|event|frame|data|(un)?confirmed)?)$`)
	joinLabel  = regexp.MustCompile(`^join(ed|accept|event)?$`)
	otherLabel = regexp.MustCompile(`^((un)?(confirmed)?(data)?(down.*|dn|dl|d)|tx|txd|txack|n?ack|(re)?joinreq.*|jreq)$`)
)

// labels remembers what each label has meant.
type labels map[string]kind

// kind is uplink, join or other, or unmarked for a label that says none of these:
// "status" may as well be what an uplink carries.
func (l labels) kind(label string) kind {
	if topic := strings.LastIndexByte(label, '/'); topic >= 0 {
		if strings.HasSuffix(label[:topic], "/down") && strings.Contains(label, "/devices/") { // The Things Stack's down/queued
			return other
		}
		label = label[topic+1:]
	}
	meaning, known := l[label]
	if known {
		return meaning
	}
	switch word := skeleton(label); {
	case upLabel.MatchString(word), label == "↑":
		meaning = uplink
	case joinLabel.MatchString(word):
		meaning = join
	case otherLabel.MatchString(word), label == "↓":
		meaning = other
	default:
		meaning = unmarked
	}
	const most = 1000
	if len(l) < most {
		l[strings.Clone(label)] = meaning
	}
	return meaning
}
