package editorscreen

import (
	"cmp"
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/editor"
	"github.com/revs-emu/revs/internal/play/ui"
)

// number is a setting that can be stepped, or typed.
type number struct {
	label, unit, help string
	value, step       float64
	set               func(float64) error
}

func (s *Screen) numberRow(n number) row {
	value := figure(math.Round(n.value*10)/10) + " " + n.unit
	set := func(x float64) error { return s.edited(n.set(x)) }
	return row{
		label: n.label,
		value: value,
		help:  n.help + " Click the number to type one.",
		step:  func(by int) { s.report(set((math.Round(n.value/n.step) + float64(by)) * n.step)) },
		do:    func() { s.askNumber(n.label, n.help, n.unit, n.value, set) },
	}
}

// choiceRow returns a row that goes through some choices. The empty choice is the automatic one.
func (s *Screen) choiceRow(label, help, now string, choices []string, set func(string) error) row {
	step := func(by int) {
		s.edit(set(choices[(max(slices.Index(choices, now), 0)+by+len(choices))%len(choices)]))
	}
	return row{label: label, value: cmp.Or(now, "automatic"), help: help, step: step}
}

var sides = []string{"", "left", "right", "both", "none"}

// pieceRows returns the rows for the selected piece, or for the selected sign.
func (s *Screen) pieceRows() []row {
	if s.sign >= 0 && s.sign < len(s.lap.Signs) {
		return s.signRows(s.sign)
	}
	doc, i := s.doc, s.lap.pieceAt(s.place)
	piece := s.lap.Pieces[i]
	var rows []row
	add := func(label, help string, edit func(float64) error) {
		rows = append(rows, row{label: label, help: help, do: func() { s.addPiece(edit(s.place)) }})
	}
	if piece.IsCorner() {
		turn := func(x float64) error { return doc.SetAngle(i, x*math.Copysign(1, piece.Angle)) }
		rows = append(rows,
			s.numberRow(number{"Turn " + sideOf(piece), "°", "The corner's angle, in degrees.",
				math.Abs(piece.Angle), 5, turn}),
			s.numberRow(number{"Radius", "m", "The radius in metres: 25 is a hairpin, and 150 is fast.",
				piece.Radius, 5, func(x float64) error { return doc.SetRadius(i, x) }}))
	} else {
		rows = append(rows, s.numberRow(number{"Straight", "m", "The straight's length, in metres.", piece.Length, 10,
			func(x float64) error { return doc.SetLength(i, x) }}))
	}
	rows = append(rows,
		s.numberRow(number{"Gradient", "%", "The slope in per cent, from −10 to 10.", piece.Gradient, 0.5,
			func(x float64) error { return doc.SetGradient(i, x) }}),
		s.choiceRow("Kerbs", "The sides of this piece that have kerbs.", piece.Kerbs, sides,
			func(side string) error { return doc.SetKerbs(i, side) }))
	if piece.IsCorner() {
		add("Add a straight here", "Put a straight into this corner, at the green arrow.", doc.Add)
	} else {
		add("Add a corner here", "Put a corner at the green arrow. Then drag it to either side.", doc.Add)
		add("Add a chicane here", "Put three corners at the green arrow.", doc.AddChicane)
	}
	rows = append(rows,
		row{label: "Delete this piece", help: "Its neighbours close the gap (Delete).", do: s.deleteSelection})
	add("Split it here", "Cut the piece in two, so that a hill can have its top here.", doc.Split)
	fixed := "no"
	if piece.Fixed {
		fixed = "yes"
	}
	return append(rows,
		row{label: "Add a sign here", help: "Put a sign beside the green arrow.", do: s.addSign},
		s.choiceRow("Markers", "The sides of this piece that have marker posts.", piece.Markers, sides,
			func(side string) error { return doc.SetMarkers(i, side) }),
		s.choiceRow("Fixed", "A fixed piece keeps its numbers when others are dragged.", fixed, []string{"no", "yes"},
			func(choice string) error { return doc.SetFixed(i, choice == "yes") }))
}

// addSign adds a sign at the selected place, which warns of the next corner.
func (s *Screen) addSign() {
	pieces, here := s.lap.Pieces, s.lap.pieceAt(s.place)
	ahead := slices.Concat(pieces[here:], pieces[:here])
	corner := ahead[max(slices.IndexFunc(ahead, editor.Piece.IsCorner), 0)]
	s.edit(s.doc.AddSign(editor.Sign{Distance: s.place, Shows: sideOf(corner)}))
	if h := s.doc.Selected(); h.Kind == editor.SignHandle {
		s.sign = h.Index
		s.showTab(pieceTab)
	}
}

func (s *Screen) signRows(i int) []row {
	sign := s.lap.Signs[i]
	change := func(field *string) func(string) error {
		return func(choice string) error {
			*field = choice
			return s.doc.SetSign(i, sign)
		}
	}
	move := func(x float64) error {
		moved := sign
		moved.Distance = x
		return s.doc.SetSign(i, moved)
	}
	faces := []string{"left", "right", "chicane", "straight", "start"}
	return []row{
		s.choiceRow("Sign shows", "What is on the sign.", sign.Shows, faces, change(&sign.Shows)),
		s.choiceRow("Side", "The side of the road that it stands on.", cmp.Or(sign.Side, "left"), faces[:2],
			change(&sign.Side)),
		s.numberRow(number{"At", "m", "Metres from the start of the first piece.", sign.Distance, 10, move}),
		{label: "Delete this sign", help: "Take the sign away (Delete).", do: s.deleteSelection},
	}
}

// deleteSelection deletes the selected sign, or else the selected piece.
func (s *Screen) deleteSelection() {
	if sign := s.sign; sign >= 0 && sign < len(s.lap.Signs) {
		s.sign = -1
		s.edit(s.doc.RemoveSign(sign))
	} else {
		s.edit(s.doc.Delete(s.lap.pieceAt(s.place)))
	}
}

// trackRows returns the rows for the track as a whole.
func (s *Screen) trackRows() []row {
	doc, l := s.doc, s.lap
	rename := func() {
		s.askText("Name", "The track's name, of up to 26 characters.", l.Name, func(name string) error {
			return s.edited(doc.SetName(name))
		})
	}
	direction := "anticlockwise"
	if l.Clockwise {
		direction = "clockwise"
	}
	rows := []row{
		{label: "Name", value: ui.Printable(l.Name), help: "Click to type the track's name.", do: rename},
		s.numberRow(number{"Width", "m", "The road's width, from 8 to 16 metres.", l.Width, 0.5, doc.SetWidth}),
		s.numberRow(number{"Start line", "m", "Metres from the start of the first piece.", l.Start, 10, doc.SetStart}),
		{label: "Direction", value: direction, help: "Click to go the other way round.",
			do: func() { s.edit(doc.Reverse()) }},
		{label: "Put the start line here", help: "Move the start line to the green arrow.",
			do: func() { s.edit(doc.SetStart(s.place)) }},
		{label: "Add a sign here", help: "Put a sign beside the green arrow.", do: s.addSign},
		{label: "Another random circuit", help: "Replace this circuit. Undo brings it back.", do: s.startRandom},
	}
	if !l.AutomaticSigns {
		rows = append(rows, row{label: "Use automatic signs", help: "Give the slowest corners a sign each.",
			do: func() { s.edit(doc.ResetSigns()) }})
	}
	return append(rows, s.pictureRows()...)
}
