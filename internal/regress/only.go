package regress

import (
	"fmt"
	"slices"
	"strings"
)

// needs has the step that must run before each step can.
var needs = map[string]string{
	StepStartUp:  StepChecks,
	StepLap:      StepStartUp,
	StepPicture:  StepLap,
	StepWrongWay: StepLap,
	StepPits:     StepLap,
	StepCrash:    StepLap,
	StepReverse:  StepLap,
	StepRace:     StepLap,
	StepBaseline: StepRace,
}

// StepNames returns the names of the steps as a command line has them, in order.
func StepNames() (names []string) {
	for _, step := range allSteps {
		names = append(names, strings.ReplaceAll(step, " ", "-"))
	}
	return names
}

var allSteps = []string{
	StepChecks, StepStartUp, StepLap, StepPicture, StepWrongWay,
	StepPits, StepCrash, StepReverse, StepRace, StepBaseline,
}

// ParseSteps returns the steps with some names, together with those that they need. A name may have a
// space or a hyphen between its words.
func ParseSteps(names []string) (steps []string, err error) {
	for _, name := range names {
		i := slices.Index(StepNames(), strings.ReplaceAll(strings.ToLower(name), " ", "-"))
		if i < 0 {
			return nil, fmt.Errorf("there is no step %q; choose from %s", name, strings.Join(StepNames(), ", "))
		}
		for step := allSteps[i]; step != ""; step = needs[step] {
			steps = append(steps, step)
		}
	}
	return steps, nil
}

// wants reports whether the job is to run a step.
func (j Job) wants(step string) bool { return len(j.Only) == 0 || slices.Contains(j.Only, step) }
