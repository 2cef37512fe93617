// Package aids helps a person to drive. It starts the motor, changes gear, brakes for corners and tempers
// the steering, each on its own switch (see [Set]). docs/aids.md describes them for players.
//
// An [Assistant] stands between the driver and the machine. It is told what the driver wants at any time.
// Once in each driving loop, at [game.AidsPoint], it looks at the car and decides which keys to hold and
// where to put the joystick. It changes nothing else, so a recording of its inputs replays with no aids.
//
// Start reading at [Assistant.Act] in assistant.go. steering.go, brakes.go and gears.go have the aids
// themselves, and course.go has what they know of the road. hands.go turns a decision into inputs.
// filter.go puts an assistant between a recording and a session.
//
// Nearly all that an assistant needs is read afresh from the engine. The little that it remembers is
// forgotten whenever one loop does not follow another, so a session may be rewound or restored freely.
//
// The aids rely on package racing's model of the car, which assumes wings of 20. They do nothing in scout.
package aids
