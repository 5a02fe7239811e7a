package experiment

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"lorarelay/internal/input/problem"
	"lorarelay/model/scenario"
)

// A group is a kind of sensor as it was written. Its count may be automatic.
type group struct {
	name      string
	count     int
	placement placement
	settings  scenario.Settings
}

const (
	groupsKey   = "sensors.groups"
	groupsForms = "names with their settings, such as {vibration: {count: 40, period: 30s}, climate: {count: 100, period: 5m}}"
	maxGroups   = 1000
)

var groupCount = orWord(whole(0, scenario.MaxSensors, ""), "auto", automatic)

func groupsKind() kind[[]group] {
	members := properties{"count": groupCount.schema, "placement": placementKind.schema}
	for _, own := range ownSettings {
		members[own.key] = own.schema
	}
	keys := slices.Sorted(maps.Keys(members))
	return orWord(kind[[]group]{
		allowed: groupsForms, hasParts: true,
		schema: schema{Type: "object", PatternProperties: properties{"": object(members)}},
		format: func(groups []group) string { return formatGroups(groups, false) },
		cell:   func(groups []group) string { return formatGroups(groups, true) },
		parse: func(v *value) (groups []group, err error) {
			if v.shape != mapping || len(v.keys) > maxGroups {
				return nil, v.isNot(fmt.Sprintf("up to %d %s", maxGroups, groupsForms))
			}
			for i, name := range v.keys {
				g, err := parseGroup(name, v.items[i], keys)
				if f, ok := err.(fault); ok { //nolint:errorlint // a file's own problems stay as they are
					err = f.at.fault("group %q: %s", g.name, f.message)
				}
				if err != nil {
					return nil, err
				}
				groups = append(groups, g)
			}
			return groups, nil
		},
	}, "none", nil)
}

func parseGroup(name, v *value, keys []string) (group, error) {
	g := group{name: cmp.Or(name.spelling, name.text), count: automatic}
	if err := v.expectKeys("its settings, such as {count: 40, period: 30s}", nil, keys...); err != nil {
		return g, err
	}
	for i, key := range v.keys {
		var err error
		switch item := v.items[i]; key.text {
		case "count":
			g.count, err = groupCount.parse(item)
		case "placement":
			g.placement, err = placementKind.parse(item)
		default:
			err = ownSettingFor(key.text).parse(item, &g.settings)
		}
		if f, ok := err.(fault); ok { //nolint:errorlint // as above
			err = f.at.fault("%s: %s", key.text, f.message)
		}
		if err != nil {
			return g, err
		}
	}
	return g, nil
}

// formatGroups writes YAML, or else a table's cell.
func formatGroups(groups []group, asCell bool) string {
	texts := make([]string, len(groups))
	for i, g := range groups {
		var entries []string
		add := func(key, yaml, cell string) {
			if asCell {
				yaml = cell
			}
			if yaml != "" {
				entries = append(entries, key+": "+yaml)
			}
		}
		if g.count != automatic {
			add("count", groupCount.format(g.count), groupCount.format(g.count))
		}
		if g.placement.given() {
			add("placement", placementKind.format(g.placement), placementKind.cell(g.placement))
		}
		for _, own := range ownSettings {
			add(own.key, own.format(&g.settings), own.cell(&g.settings))
		}
		texts[i] = quoted(g.name) + ": {" + strings.Join(entries, ", ") + "}"
	}
	return "{" + strings.Join(texts, ", ") + "}"
}

// misspeltGroup catches a key such as sensors.groups.climat.count, which would
// add a group where one was to be changed.
func misspeltGroup(p patch, groups *value) error {
	if p.setting.key != groupsKey || len(p.part) < 2 || groups == nil || groups.get(p.part[0]) != nil {
		return nil
	}
	var names []string
	for _, name := range groups.keys {
		if name.spelling != "" { // written out, and not itself added by such a key
			names = append(names, name.text)
		}
	}
	if closest := problem.Closest(p.part[0], names); closest != "" {
		return p.value.fault("there is no group %q; did you mean %q? To add a group, set %s.%s as a whole", p.part[0], closest, groupsKey, p.part[0])
	}
	return nil
}

// finishSensors gives the scenario its list and its groups, and returns how many sensors they have.
func (p *Point) finishSensors() (count int) {
	sensors := &p.Scenario.Sensors
	sensors.Groups, sensors.List = nil, nil
	for _, g := range p.groups {
		if g.count == automatic {
			g.count = len(g.placement.Fixed)
		}
		sensors.Groups = append(sensors.Groups, scenario.Group{Name: g.name, Count: g.count, Placement: g.placement.Placement, Settings: g.settings})
		count += g.count
	}
	if p.list == nil {
		return count
	}
	sensors.List = withOneSpelling(p.list.sensors, p.groups)
	return len(sensors.List)
}

// withOneSpelling makes one group of those that differ in letter case alone.
func withOneSpelling(list []scenario.Sensor, groups []group) []scenario.Sensor {
	spellings, shared := map[string]string{}, true
	for _, g := range groups {
		spellings[strings.ToLower(g.name)] = g.name
	}
	for i := range list {
		key := strings.ToLower(list[i].Group)
		spellings[key] = cmp.Or(spellings[key], list[i].Group)
		if spellings[key] != list[i].Group {
			if shared {
				list, shared = slices.Clone(list), false
			}
			list[i].Group = spellings[key]
		}
	}
	return list
}

// groupViolations finds what is missing from a group, or has no place in it.
func (p *Point) groupViolations() (found scenario.Violations) {
	fail := func(format string, args ...any) {
		found = append(found, scenario.Violation{Keys: []string{groupsKey, "sensors.list"}, Message: fmt.Sprintf(format, args...)})
	}
	for _, g := range p.groups {
		switch {
		case p.list != nil && g.placement.given():
			fail("group %q has a placement, but the list says where its sensors stand; leave the placement out, or the list", g.name)
		case p.list == nil && g.count == automatic && g.placement.Fixed == nil:
			fail("group %q has no count; give one, such as {count: 40}", g.name)
		}
	}
	if found == nil && p.groups != nil && p.Scenario.Sensors.Count == 0 {
		fail("no group has a sensor; give one a count above 0")
	}
	return found
}
