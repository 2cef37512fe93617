package game

// Car is the state of the player's car, as the engine holds it while driving.
type Car struct {
	Running bool
	Gear    int  // -1 is reverse and 0 neutral
	Revs    byte // the tachometer's reading
	Speed   byte // roughly miles an hour
}

// Car reads the player's car. Scout's has only a speed.
func (s *Session) Car() Car {
	peek := s.Machine.Peek
	if s.Engine.Name == Scout {
		return Car{Running: true, Speed: peek(s.Engine.speed)}
	}
	return Car{Running: peek(addrMotor) != 0, Gear: int(peek(addrGear)) - 1, Revs: peek(addrRevs), Speed: peek(s.Engine.speed)}
}
