package sim

// columns is the traffic of a whole run, left unsorted. Consecutive frames of a
// sensor have places side by side, and the frames that meet are listed in pairs.
type columns struct {
	*network
	// Column i has all the frames of sensor i that carry a counted measurement.
	// Any further columns have frames that only interfere.
	list      []column
	places    int
	channelAt *byPlace
	pairs     []pair

	repeats repeating
	grid    grid
}

// Arrays of these sizes need no bounds checks, which would crowd the registers of the loops over pairs.
const (
	placeBits   = 18
	mostPlaces  = 1 << placeBits
	mostColumns = 1 << 12
)

// A byPlace has a byte for each place, and some room past the last.
type byPlace [mostPlaces + 128]uint8

func (b *byPlace) at(place uint32) *uint8 { return &b[place%mostPlaces] }

type column struct {
	sensor uint32
	first  int32 // its first place
	zero   int32 // the place that the sensor's frame 0 has, or would have
}

// A pair is two frames that meet, A and B, by their places and columns.
type pair uint64

func pairOf(atA, atB, columnA, columnB uint32) pair {
	return pair(atA) | pair(columnA)<<20 | pair(columnB)<<32 | pair(atB)<<(64-placeBits)
}

func (p pair) atA() uint32     { return uint32(p) % mostPlaces }
func (p pair) atB() uint32     { return uint32(p >> (64 - placeBits)) }
func (p pair) columnA() uint32 { return uint32(p) >> 20 }
func (p pair) columnB() uint32 { return uint32(p>>32) % mostColumns }

// none is the place of no frame.
const none = 0

// A placed frame is one whose number is its place, and whose sender is its column.
type placed = frame

func (c *columns) place(f frame) int32 { return c.list[f.sender].zero + f.number }

func (c *columns) reset() {
	if c.channelAt == nil {
		c.channelAt = new(byPlace)
	}
	c.list, c.places, c.pairs, c.grid.starts = c.list[:0], none+1, c.pairs[:0], c.grid.starts[:0]
}

// addColumn gives places to a sensor's frames from first to before end, and
// draws their channels. It reports whether there was room.
func (c *columns) addColumn(sensor int, first, end int32) bool {
	at := c.places
	if c.places += int(end) - int(first); c.places > mostPlaces {
		return false
	}
	c.list = append(c.list, column{uint32(sensor), int32(at), int32(at) - first})
	fillChannels(c.channelAt[at:c.places+8], c.sensors[sensor].channels.from(int64(first)), c.channels)
	return true
}
