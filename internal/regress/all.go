package regress

import (
	"context"
	"fmt"
	"iter"
	"runtime/debug"
)

// RunAll tests tracks side by side, and gives each result to report in the jobs'
// order. No more than twice workers are under way or waiting, however many there are.
func RunAll(ctx context.Context, jobs iter.Seq[Job], workers int, report func(*Result) error) error {
	ctx, cancel := context.WithCancel(ctx)
	pending, running := make(chan chan *Result, 2*workers-1), make(chan struct{}, workers)
	go func() {
		defer close(pending)
		for job := range jobs {
			if ctx.Err() != nil {
				return
			}
			done := make(chan *Result, 1)
			pending <- done
			running <- struct{}{}
			go func() {
				done <- runAlone(ctx, job)
				<-running
			}()
		}
	}()
	var err error
	for done := range pending { // to the last, so that no baseline is being written on return
		if result := <-done; err == nil && result != nil {
			err = report(result)
		}
		if err == nil {
			err = ctx.Err()
		} else {
			cancel()
		}
	}
	if err == nil {
		err = ctx.Err()
	}
	cancel()
	return err
}

// runAlone keeps even a fault of our own from stopping the other tracks.
func runAlone(ctx context.Context, job Job) (result *Result) {
	defer func() {
		if cause := recover(); cause != nil {
			result = NewResult(job.Name, job.From)
			result.Error = fmt.Sprintf("a fault in revs itself, which we would like to hear of: %v\n%s", cause, debug.Stack())
		}
	}()
	result, _ = Run(ctx, job)
	return result
}
