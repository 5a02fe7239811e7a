package scenario

import "math"

// A Wall takes its loss from every link that crosses it.
type Wall struct {
	From, To Position
	LossDB   float64
}

// Material names what a wall is made of.
type Material string

// Wood and brick are from a LoRaWAN office at 868 MHz (arXiv:2505.06375), and
// the others from ns-3's buildings module.
var materialLossDB = map[Material]float64{
	"wood": 2.6, "partition": 5, "concrete-with-windows": 7, "brick": 9.7, "stone": 12, "concrete": 15,
}

// Materials lists the known materials, by rising loss.
func Materials() []Material {
	return []Material{"wood", "partition", "concrete-with-windows", "brick", "stone", "concrete"}
}

// LossDB is the loss of one wall, or false for an unknown material.
func (m Material) LossDB() (float64, bool) {
	dB, known := materialLossDB[m]
	return dB, known
}

// Walls are all the walls of a floor.
type Walls []Wall

// LossDB is what the walls take from the link between two nodes. A link through
// the joint of two segments crosses one of them, the weaker. A node that stands
// on a wall is on both of its sides.
func (walls Walls) LossDB(a, b Position) float64 {
	loss := 0.0
	for i := range walls {
		w := &walls[i]
		from, to := side(a, b, w.From), side(a, b, w.To)
		switch {
		case from*to > 0 || !w.parts(a, b):
		case from == 0:
			loss += walls.jointLossDB(i, w.From, a, b)
		case to == 0:
			loss += walls.jointLossDB(i, w.To, a, b)
		default:
			loss += w.LossDB
		}
	}
	return loss
}

// side is positive if p is to the left of the line from a to b, and 0 on it.
// The conversions keep a compiler from fusing the products, which would miss the 0.
func side(a, b, p Position) float64 {
	return float64((b.X-a.X)*(p.Y-a.Y)) - float64((b.Y-a.Y)*(p.X-a.X))
}

// parts reports whether a and b lie on different sides of the wall's line.
func (w *Wall) parts(a, b Position) bool { return side(w.From, w.To, a)*side(w.From, w.To, b) < 0 }

// jointLossDB is the loss at a point of the link where walls end, of which the
// first bears it all. The link passes on the side that costs less, and where one
// side is free it crosses the weakest wall.
func (walls Walls) jointLossDB(asking int, joint, a, b Position) float64 {
	left, right, weakest := 0.0, 0.0, math.Inf(1)
	for i, w := range walls {
		if w.To == joint {
			w.From, w.To = w.To, w.From
		}
		if w.From != joint || !walls[i].parts(a, b) {
			continue
		}
		if i < asking {
			return 0
		}
		if weakest = min(weakest, w.LossDB); side(a, b, w.To) > 0 {
			left += w.LossDB
		} else {
			right += w.LossDB
		}
	}
	return max(min(left, right), weakest)
}
