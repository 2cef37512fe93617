package editor

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/trackfile/design"
)

// SetName changes the track's name.
func (e *Editor) SetName(name string) error {
	return e.edit(func(d *draft) error {
		name = strings.TrimSpace(name)
		if strings.ContainsFunc(strings.ToValidUTF8(name, "\x00"), func(c rune) bool { return !strconv.IsPrint(c) }) {
			return &Limit{Cause: "the name has a character that cannot be shown", Cure: "use letters and digits"}
		}
		if name != d.plan.Name {
			d.doc.set(&d.doc.top, "name", strconv.Quote(name))
		}
		return nil
	})
}

// SetWidth changes the road's width. Corners that would then be too tight are opened out, with a note.
func (e *Editor) SetWidth(metres float64) error {
	return e.edit(func(d *draft) error {
		if err := checkRange("the width", metres, design.MinWidth, design.MaxWidth, "m"); err != nil {
			return err
		}
		metres = rounded(metres, metrePlaces)
		if metres == d.plan.Width {
			return nil
		}
		d.doc.set(&d.doc.top, "width", formatNumber(metres, metrePlaces))
		d.doc.flush()
		return d.openCorners(metres)
	})
}

// openCorners gives each corner at least the radius that a road of some width needs.
func (d *draft) openCorners(width float64) error {
	isTooTight := func(p piece) bool { return p.isCorner() && p.radius < design.MinInsideRadius+width/2 }
	if !slices.ContainsFunc(d.plan.written.pieces, isTooTight) {
		return nil
	}
	before := d.road()
	after := before.clone()
	after.width = width
	for i := range after.pieces {
		if !isTooTight(after.pieces[i]) {
			continue
		}
		s := newSolver(after, i)
		if limit := s.drive(ofRadius, tightest(width), slices.Concat(radiusStages, widerStages)); limit != nil {
			return &Limit{Cause: "a wider road needs wider corners, but " + limit.Cause, Cure: limit.Cure}
		}
		after = s.result()
	}
	d.notes = append(d.notes, "The tightest corners were opened out, to suit the wider road.")
	level(&before, &after, 0)
	d.writeRoad(before, after)
	return nil
}

// SetStart moves the start line to a distance.
func (e *Editor) SetStart(distance float64) error {
	return e.edit(func(d *draft) error {
		if err := checkRange("the start", distance, 0, d.plan.Length, "m"); err != nil {
			return err
		}
		d.setStart(distance)
		return nil
	})
}

func (d *draft) setStart(distance float64) {
	d.writeDistance(&d.doc.top, "start", d.plan.Start, distance, d.plan.Length)
}

// ResetStart leaves the place of the start line to the builder.
func (e *Editor) ResetStart() error {
	return e.edit(func(d *draft) error {
		d.doc.remove(&d.doc.top, "start")
		return nil
	})
}

// SetKerbs puts a piece's kerbs on the "left", the "right", "both" sides or "none". With "" they are automatic.
func (e *Editor) SetKerbs(piece int, side string) error { return e.setSide(piece, "kerbs", side) }

// SetMarkers is like [Editor.SetKerbs], for the marker posts.
func (e *Editor) SetMarkers(piece int, side string) error { return e.setSide(piece, "markers", side) }

func (e *Editor) setSide(piece int, name, side string) error {
	return e.editPiece(piece, func(d *draft) error {
		d.setWord(d.doc.item(roadKey, piece), name, side)
		return nil
	})
}

// setWord gives a key of a table a word as its value, or removes the key if the word is "".
func (d *draft) setWord(t *table, name, word string) {
	i := t.find(name)
	switch {
	case word == "":
		d.doc.remove(t, name)
	case i < 0 || t.entries[i].word != word:
		d.doc.set(t, name, strconv.Quote(word))
	}
}

// SetFixed says whether a piece must keep its numbers when others are edited, and when the lap is closed.
func (e *Editor) SetFixed(piece int, fixed bool) error {
	return e.editPiece(piece, func(d *draft) error {
		if fixed == d.plan.Pieces[piece].Fixed {
			return nil
		}
		// The builder will treat the piece differently, so the lap is first made to need none of its help.
		before := d.road()
		after := before.clone()
		for i := range after.pieces {
			const unnoticed = 0.01 // per cent
			if p := &after.pieces[i]; math.Abs(p.tilt) > unnoticed {
				p.gradient += p.tilt
			}
		}
		d.writeRoad(before, after)
		if fixed {
			d.doc.set(d.doc.item(roadKey, piece), "fixed", "true")
		} else {
			d.doc.remove(d.doc.item(roadKey, piece), "fixed")
		}
		return nil
	})
}

// opposite returns "right" for "left" and "left" for "right". It returns any other word as it is.
func opposite(word string) string {
	switch word {
	case left:
		return right
	case right:
		return left
	}
	return word
}

// Reverse makes the lap go the other way round the same road, from the same start line. Kerbs and markers
// stay on their verges, and comments stay with their pieces. A sign that warns of a corner moves to
// the other end of that corner, unless one of them cannot stand there.
func (e *Editor) Reverse() error {
	reverse := func(moveWarnings bool) error {
		return e.edit(func(d *draft) error {
			d.reverse(moveWarnings)
			return nil
		})
	}
	if reverse(true) == nil {
		return nil
	}
	return reverse(false)
}

func (d *draft) reverse(moveWarnings bool) {
	p := d.plan
	for i, t := range d.doc.lists[roadKey] {
		for _, e := range t.entries {
			switch value := d.doc.text[e.value.start:e.value.end]; {
			case e.name == left || e.name == right:
				d.doc.replace(e.key, opposite(e.name))
			case e.word == left || e.word == right:
				d.doc.replace(e.value, strings.Replace(value, e.word, opposite(e.word), 1))
			case e.name == "gradient" && p.Pieces[i].Gradient != 0:
				d.doc.replace(e.value, strconv.FormatFloat(-p.Pieces[i].Gradient, 'f', -1, 64))
			}
		}
	}
	d.doc.reverseList(roadKey)
	d.writeHeading(p.road.origin.heading + math.Pi)
	backwards := p.road.clone()
	slices.Reverse(backwards.pieces)
	backwards.survey()
	d.keepStart(p.Length-p.Start, backwards)
	d.doc.flush()

	for i := range d.doc.lists[signsKey] {
		sign := p.Signs[i]
		if moveWarnings && slices.Contains([]string{left, right, "chicane"}, sign.Shows) {
			sign.Distance = p.pastCorner(sign)
		}
		sign.Distance = wrap(-sign.Distance, p.Length)
		sign.Side, sign.Shows = opposite(sign.Side), opposite(sign.Shows)
		d.setSign(i, sign)
	}
	if _, isPiece := d.selected.Piece(); isPiece {
		d.selected = Handle{PieceHandle, len(p.Pieces) - 1 - d.selected.Index}
	}
}

// pastCorner returns the distance that is as far past the next corner as a sign is before it.
// For the sign of a chicane, corners that follow at once count as part of the same one.
func (p *Plan) pastCorner(sign Sign) float64 {
	r := &p.road
	first := r.markAt(sign.Distance).piece + 1
	for !r.pieces[r.index(first)].isCorner() {
		first++
	}
	last := first
	for sign.Shows == "chicane" && r.pieces[r.index(last+1)].isCorner() && last < first+2 {
		last++
	}
	warning := wrap(r.distances[r.index(first)]-sign.Distance, p.Length)
	return r.distances[r.index(last)+1] + warning
}
