package sim

// meetingsAt lists the meetings of air[first:end] at a receiver, and a few more.
func (l *listener) meetingsAt(receiver, first, end int, common []meeting) (list []meeting, channels []uint8) {
	for latest := l.air[end-1].start + l.longest; end < len(l.air) && l.air[end].start < latest; {
		end++
	}
	if !l.drawsOwnChannels(receiver) {
		return ending(common, first, end), l.common.channels
	}
	for earliest := l.air[first].start - l.longest; first > 0 && l.air[first-1].start > earliest; {
		first--
	}
	l.own.drawChannels(l.air[:end], first, l.linksTo(receiver), l.channels)
	l.findMeetings(&l.own, first, end)
	return l.own.list, l.own.channels
}

// hearRivals applies the capture rule to both frames of each meeting.
func (l *listener) hearRivals(links []link, list []meeting, channels []uint8) {
	l.levels = resized(l.levels, len(list))
	drawLevels(l.levels, list, l.air, links, l.fading)
	if l.memory == 0 && l.equal && !l.shared {
		factor := links[0].factor
		collideEqual(l.faults, list, l.levels, channels, l.rivalFloor[factor], l.tolerance[factor][factor])
		return
	}
	l.interference = resized(l.interference, len(l.air))
	clearSums(l.interference, list)
	l.collide(list, channels, links)
}

func clearSums(interference [][factors]float64, list []meeting) {
	for _, m := range list {
		earlier, later := &interference[m.earlier], &interference[m.later]
		*earlier = [factors]float64{}
		*later = [factors]float64{}
	}
}

// involving lists in chosen, which may be list itself, the meetings of some frames.
func (l *listener) involving(chosen []meeting, frames []int32, list []meeting) []meeting {
	chosen = lengthened(chosen, len(list))
	marks, count := l.faults, 0
	clear(marks)
	for _, at := range frames {
		marks[at] = 1
	}
	for _, m := range list {
		chosen[count] = m
		count += int(marks[m.earlier] | marks[m.later])
	}
	return chosen[:count]
}

// drawLevels draws the two levels of each meeting.
func drawLevels(levels [][2]float64, list []meeting, air []frame, links []link, fading *fadingTable) {
	levels = levels[:len(list)]
	for i, m := range list {
		f := air[m.earlier]
		l := &links[f.sender]
		levels[i][0] = l.gain * fading.gain(l.fades.at(int64(f.number)))
		f = air[m.later]
		l = &links[f.sender]
		levels[i][1] = l.gain * fading.gain(l.fades.at(int64(f.number)))
	}
}

// collide is the capture rule, with the levels drawn.
func (l *listener) collide(list []meeting, channels []uint8, links []link) {
	r, air, levels := &l.rules, l.air, l.levels[:len(list)]
	for i, m := range list {
		a, b, channel := air[m.earlier], air[m.later], channels[m.later]
		toA, toB := &links[a.sender], &links[b.sender]
		factorA, factorB, levelA, levelB := toA.factor, toB.factor, levels[i][0], levels[i][1]
		weightOnA, weightOnB := r.weights(a.start, b.start, toA, toB)
		if levelB >= r.rivalFloor[factorB][channel] {
			sum := &l.interference[m.earlier][factorB]
			*sum = r.joined(*sum, levelB*weightOnA)
			l.faults[m.earlier] |= collidedIf(levelA*r.tolerance[factorA][factorB] < *sum)
		}
		if levelA >= r.rivalFloor[factorA][channel] {
			sum := &l.interference[m.later][factorA]
			*sum = r.joined(*sum, levelA*weightOnB)
			l.faults[m.later] |= collidedIf(levelB*r.tolerance[factorB][factorA] < *sum)
		}
	}
}

// collideEqual is collide where there is one spreading factor, and the
// strongest rival alone counts.
func collideEqual(faults []faults, list []meeting, levels [][2]float64, channels []uint8, floors []float64, tolerance float64) {
	for i, m := range list {
		a, b, floor := levels[i][0], levels[i][1], floors[channels[m.later]]
		faults[m.earlier] |= collidedIf(a*tolerance < b) & collidedIf(b >= floor)
		faults[m.later] |= collidedIf(b*tolerance < a) & collidedIf(a >= floor)
	}
}

func collidedIf(drowned bool) faults { return faults(one(drowned)) * collided }
