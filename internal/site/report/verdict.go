package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"lorarelay/figures/table"
	"lorarelay/internal/input/problem"
	"lorarelay/internal/site"
	"lorarelay/model/scenario"
)

// The sentences here are plain text, for the terminal and the page alike.

func (r *Report) headline() string {
	switch {
	case r.Nearest != nil:
		return "No design meets the goals."
	case r.design.Added.Gateways+r.design.Added.Relays == 0:
		return "The goals can be met with no new hardware."
	}
	return fmt.Sprintf("The goals can be met: add %s, at a cost of %s.", site.Bought(r.design.Added), table.Exact(r.design.Cost))
}

func (r *Report) goals() string {
	text := fmt.Sprintf("The sensors together may lose at most %s of their measurements", oneIn(r.Plan.Target))
	if r.Plan.EverySensor {
		text = fmt.Sprintf("Each sensor may lose at most %s of its measurements", oneIn(r.Plan.Target))
	}
	if r.Plan.BatteryYears > 0 {
		text += ", and each battery must last " + site.Years(r.Plan.BatteryYears)
	}
	return text + "."
}

func oneIn(share float64) string {
	if share > 0.2 {
		return site.Percent(share)
	}
	return fmt.Sprintf("%s (1 in %s)", site.Percent(share), site.Digits(1/share, 3))
}

// reached says what the chosen design comes to.
func (r *Report) reached() string {
	d := r.design
	text, worst := "In simulation, ", site.Worst(d.Judged(r.Plan.EverySensor))
	if r.Nearest != nil {
		text = "The nearest design adds " + site.Bought(d.Added) + ". " + text
	}
	switch {
	case d.MLR.Value == 0:
		text += "no measurement was lost"
	case r.Plan.EverySensor:
		text += fmt.Sprintf("the weakest sensor loses %s and all together %s", site.Percent(worst.Value), site.Percent(d.MLR.Value))
	default:
		text += "the sensors together lose " + site.Percent(d.MLR.Value)
	}
	switch {
	case worst.Low > r.Plan.Target:
		text += "."
	case r.Plan.EverySensor:
		text += fmt.Sprintf("; allowing for chance, none loses more than %s.", site.Percent(worst.High))
	default:
		text += fmt.Sprintf("; allowing for chance, the loss is at most %s.", site.Percent(worst.High))
	}
	if over := r.missing(d); !r.Plan.EverySensor && over > 0 {
		text += fmt.Sprintf(" The target is for the mean: at least %d of the sensors lose more, the weakest %s.", over, site.Percent(d.WorstMLR))
	}
	if !math.IsNaN(d.BatteryYears) {
		text += fmt.Sprintf(" The first battery is empty after %s.", site.Years(d.BatteryYears))
	}
	return text
}

// missing counts the sensors whose whole interval is over the target.
func (r *Report) missing(d *site.Design) (count int) {
	for _, rate := range d.Sensors {
		if rate.Low > r.Plan.Target {
			count++
		}
	}
	return count
}

// holds says how a short simulation bears on the target.
func (r *Report) holds(d *site.Design) string {
	// Of many sensors, a few have their lower limit over the truth by chance.
	const chance = 1.15
	switch worst := site.Worst(d.Judged(r.Plan.EverySensor)); {
	case worst.High <= r.Plan.Target:
		return "met"
	case worst.Low > chance*r.Plan.Target || !r.Plan.EverySensor && worst.Low > r.Plan.Target:
		return "missed"
	case worst.Value <= r.Plan.Target:
		return "probably met"
	}
	return "in doubt"
}

// robustness says how the verdict fares with weaker signals.
func (r *Report) robustness() string {
	var parts []string
	for i, d := range r.Weaker {
		parts = append(parts, fmt.Sprintf("with %v dB more loss on every link it is %s", site.ExtraLossesDB[i], r.holds(d)))
	}
	if parts == nil {
		return ""
	}
	return "The loss target rests on the assumed signal strengths: " + strings.Join(parts, ", and ") + "."
}

func (r *Report) where(at scenario.Position) string {
	text := fmt.Sprintf("x = %s m, y = %s m", table.Exact(at.X), table.Exact(at.Y))
	if i := slices.Index(r.Plan.Sites, at); i >= 0 && r.Plan.SiteNames[i] != "" {
		return r.Plan.SiteNames[i] + " (" + text + ")"
	}
	return text
}

func (r *Report) what(d device) string {
	s := r.design.Scenario
	switch {
	case !d.relay:
		return "gateway"
	case s.Relays.Listens == scenario.OneChannel:
		return fmt.Sprintf("relay, listening on %s MHz at SF%d", table.Exact(s.Radio.ChannelsMHz[d.index%len(s.Radio.ChannelsMHz)]), s.ListenSpreadingFactor())
	}
	return "relay"
}

// A batch is the sensors that get one setting.
type batch struct {
	setting
	sensors []site.Sensor
}

// batches has the largest first.
func (r *Report) batches() (batches []batch) {
	index := map[setting]int{}
	for _, sensor := range r.sensors {
		key := settingOf(sensor.Profile)
		if _, known := index[key]; !known {
			index[key], batches = len(batches), append(batches, batch{setting: key})
		}
		batches[index[key]].sensors = append(batches[index[key]].sensors, sensor)
	}
	slices.SortStableFunc(batches, func(a, b batch) int { return cmp.Compare(len(b.sensors), len(a.sensors)) })
	return batches
}

// who names a batch by its groups, where it is whole groups.
func (r *Report) who(b batch) string {
	if len(b.sensors) == len(r.sensors) {
		return "all"
	}
	var groups []string
	for _, sensor := range b.sensors {
		if !slices.Contains(groups, sensor.Group) {
			groups = append(groups, sensor.Group)
		}
	}
	outside := func(s site.Sensor) bool { return slices.Contains(groups, s.Group) && settingOf(s.Profile) != b.setting }
	if len(groups) <= 3 && !slices.Contains(groups, "") && !slices.ContainsFunc(r.sensors, outside) {
		return "all of " + strings.Join(groups, ", ")
	}
	return site.Some(b.sensors, 3)
}

const mostBatches = 12

// Summary is the result for a terminal.
func (r *Report) Summary() string {
	lines := []string{r.headline(), r.goals(), ""}
	for _, d := range devices(r.design) {
		if d.added {
			lines = append(lines, fmt.Sprintf("  %s: a %s, at %s", d.label, r.what(d), r.where(d.position)))
		}
	}
	batches := r.batches()
	for _, b := range batches[:min(len(batches), mostBatches)] {
		lines = append(lines, fmt.Sprintf("  %s: SF%d, %s dBm, redundancy %d, jitter %s",
			problem.Counted(len(b.sensors), "sensor"), b.factor, table.Exact(b.powerDBm), b.redundancy, site.Span(b.jitter)))
	}
	if len(batches) > mostBatches {
		lines = append(lines, "  and "+strconv.Itoa(len(batches)-mostBatches)+" more settings")
	}
	lines = append(lines, "", r.reached())
	if text := r.robustness(); text != "" {
		lines = append(lines, text)
	}
	for _, limit := range r.Limits {
		lines = append(lines, "- "+limit)
	}
	if len(r.Designs) > 0 {
		lines = append(lines, "", r.Table().Select("cost", "added_gateways", "added_relays", "settings", "mlr", "mlr_worst", "battery_years", "current_ua", "energy_mj", "runs").String())
	}
	return strings.Join(lines, "\n") + "\n"
}
