package editor

import (
	"cmp"
	"errors"
	"math"
	"strconv"
)

// AddSign adds a sign and selects it. Any change to automatic signs first writes them all into the source.
// A sign with no Side goes on the left.
func (e *Editor) AddSign(s Sign) error {
	return e.edit(func(d *draft) error {
		if err := d.checkSign(s); err != nil {
			return err
		}
		d.listSigns()
		count := len(d.plan.Signs)
		if count == 0 {
			d.doc.fillList(signsKey, [][]setting{d.signItem(s)})
		} else {
			d.doc.addItem(signsKey, count-1, d.signItem(s))
		}
		d.selected = Handle{SignHandle, count}
		return nil
	})
}

// SetSign changes a sign.
func (e *Editor) SetSign(index int, s Sign) error {
	return e.editSign(index, func(d *draft) error {
		if err := d.checkSign(s); err != nil {
			return err
		}
		d.setSign(index, s)
		return nil
	})
}

// RemoveSign removes a sign.
func (e *Editor) RemoveSign(index int) error {
	return e.editSign(index, func(d *draft) error {
		d.listSigns()
		d.doc.removeItem(signsKey, index)
		if len(d.plan.Signs) == 1 && d.doc.top.find(signsKey) < 0 {
			// With no [[signs]] left, the signs would be automatic again.
			d.doc.fillList(signsKey, nil)
		}
		d.selected = Handle{}
		return nil
	})
}

// ResetSigns leaves the signs to the builder.
func (e *Editor) ResetSigns() error {
	return e.edit(func(d *draft) error {
		d.doc.removeList(signsKey)
		if d.selected.Kind == SignHandle {
			d.selected = Handle{}
		}
		return nil
	})
}

func (e *Editor) editSign(index int, change func(d *draft) error) error {
	return e.edit(func(d *draft) error {
		if !d.plan.has(Handle{SignHandle, index}) {
			return errors.New("there is no such sign; select one first")
		}
		return change(d)
	})
}

// These are the limits of track source on a sign's distance from the verge, in metres.
const nearestSign, furthestSign = 3, 100

// checkSign checks a sign's numbers. The builder checks its words.
func (d *draft) checkSign(s Sign) error {
	fromVerge := cmp.Or(s.FromVerge, defaultSignDistance)
	return cmp.Or(
		checkRange("the sign's place", s.Distance, 0, d.plan.Length, "m"),
		checkRange("the distance from the verge", fromVerge, nearestSign, furthestSign, "m"))
}

// listSigns writes automatic signs into the source.
func (d *draft) listSigns() {
	if !d.plan.AutomaticSigns {
		return
	}
	var items [][]setting
	for _, s := range d.plan.Signs {
		items = append(items, d.signItem(s))
	}
	d.doc.fillList(signsKey, items)
	d.notes = append(d.notes, "The signs are now listed in the source, and are no longer automatic.")
}

// signItem returns the settings for a sign.
func (d *draft) signItem(s Sign) []setting {
	settings := []setting{
		{"at", formatNumber(onLap(s.Distance, d.plan.Length), distancePlaces)},
		{"shows", strconv.Quote(s.Shows)},
		{"side", strconv.Quote(cmp.Or(s.Side, left))},
	}
	if s.FromVerge != 0 && s.FromVerge != defaultSignDistance {
		settings = append(settings, setting{"distance", formatNumber(s.FromVerge, distancePlaces)})
	}
	return settings
}

// setSign writes whichever settings of a sign have changed.
func (d *draft) setSign(index int, s Sign) {
	old := d.plan.Signs[index]
	s.At = old.At
	s.Side = cmp.Or(s.Side, left)
	s.FromVerge = cmp.Or(s.FromVerge, defaultSignDistance)
	if s == old {
		return
	}
	d.listSigns()
	t := d.doc.item(signsKey, index)
	d.writeDistance(t, "at", old.Distance, s.Distance, d.plan.Length)
	d.setWord(t, "shows", s.Shows)
	if s.Side != old.Side {
		d.setWord(t, "side", s.Side)
	}
	if s.FromVerge != old.FromVerge {
		d.doc.set(t, "distance", formatNumber(s.FromVerge, distancePlaces))
	}
}

// signAt returns a sign that has been moved as near to a place as a sign can stand.
func (p *Plan) signAt(s Sign, place complex128) Sign {
	near, away := p.Nearest(pointOf(place))
	s.Distance = near.Distance
	s.FromVerge = clamp(math.Round(away-p.Width/2), nearestSign, furthestSign)
	s.Side = left
	if dot(place-near.At.place(), near.Beside(1).place()-near.At.place()) > 0 {
		s.Side = right
	}
	return s
}
