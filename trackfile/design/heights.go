package design

import "github.com/revs-emu/revs/trackfile"

// risePerPercent is the rise of a segment, in units of height, on a gradient of one per cent.
const risePerPercent = segmentMetres / trackfile.MetresPerHeight / 100

// fitHeights chooses each piece's rise and trim in y, and reports whether the lap then ends at
// exactly the height where it starts.
//
// Rounding the rises, and easing from each to the next, gains or loses a little height. That is
// shared out among the slopes first, then among all the pieces, and the trims take up the rest.
func (g *grid) fitHeights() bool {
	wanted := make([]int, len(g.Pieces))
	for i, p := range g.given {
		wanted[i] = round(p.gradient * risePerPercent)
	}
	isFreeSlope := func(i int) bool { return wanted[i] != 0 && !g.given[i].Fixed }
	anyPiece := func(int) bool { return true }

	gap := g.setRises(wanted)
	gap = g.shareOutGap(wanted, gap, isFreeSlope)
	g.shareOutGap(wanted, gap, anyPiece)
	// The pieces may still hold the rises of a trial that failed, so they are set again.
	gap = g.setRises(wanted)
	_, ok := retrim(g.Pieces, gap, func(p *trackfile.Piece) *int { return &p.Trim.Y })
	return ok
}

// shareOutGap changes the wanted rises by one at a time, for as long as that narrows the gap in
// height. It changes only the pieces that mayChange allows, and returns the gap that is left.
func (g *grid) shareOutGap(wanted []int, gap int, mayChange func(piece int) bool) int {
	for improved := true; improved; {
		improved = false
		for i := range wanted {
			// A change moves the end of the lap by about the piece's length, which may be too much.
			if abs(gap) <= int(g.Pieces[i].Length)/2 || !mayChange(i) {
				continue
			}
			change := -gap / abs(gap)
			wanted[i] += change
			newGap := g.setRises(wanted)
			if abs(newGap) >= abs(gap) {
				wanted[i] -= change
				continue
			}
			gap = newGap
			improved = true
		}
	}
	return gap
}

// setRises gives each piece the rise nearest to the wanted one that it is long enough to ease into.
// It returns how far the end of the lap then is above the start.
func (g *grid) setRises(wanted []int) (gap int) {
	const (
		steepest = int(MaxGradient*risePerPercent) + 2
		// Each rise depends on the one before, and the first on the last, so it takes laps to settle.
		laps = 3
	)
	count := len(g.Pieces)
	for range laps {
		for i := range g.Pieces {
			before := int(g.Pieces[(i+count-1)%count].Rise)
			mostChange := trackfile.RiseStep * int(g.Pieces[i].Length)
			lowest := max(before-mostChange, -steepest)
			highest := min(before+mostChange, steepest)
			g.Pieces[i].Rise = int8(clamp(wanted[i], lowest, highest))
		}
	}
	for i := range g.Pieces {
		gap += g.pieceOffset(i).Y
	}
	return gap
}
