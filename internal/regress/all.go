package regress

import (
	"context"
	"fmt"
	"runtime/debug"
)

// RunAll tests up to workers tracks at once, and calls report with each result in the order of the jobs.
// It stops early if report returns an error or ctx ends.
//
// A result holds pictures and a trace, so the workers may not run far ahead of a slow track: at most
// twice as many tests as workers are running or waiting to be reported.
func RunAll(ctx context.Context, jobs []Job, workers int, report func(*Result) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	started := make(chan chan *Result, 2*workers-1)
	go startJobs(ctx, jobs, workers, started)

	// Even after an error, wait for every test that has started, since one may be writing a baseline.
	var err error
	for done := range started {
		result := <-done
		if err != nil || ctx.Err() != nil {
			continue
		}
		err = report(result)
		if err != nil {
			cancel()
		}
	}
	if err != nil {
		return err
	}
	return ctx.Err()
}

// startJobs starts each job as soon as a worker is free. For each, it sends to started the channel on
// which the result will come. The result is nil if ctx has ended.
func startJobs(ctx context.Context, jobs []Job, workers int, started chan<- chan *Result) {
	defer close(started)
	busy := make(chan struct{}, workers)
	for _, job := range jobs {
		if ctx.Err() != nil {
			return
		}
		done := make(chan *Result, 1)
		started <- done
		busy <- struct{}{}
		go func() {
			done <- runAndRecover(ctx, job)
			<-busy
		}()
	}
}

// runAndRecover turns a panic into a result, so that even a bug of ours does not stop the other tracks.
func runAndRecover(ctx context.Context, job Job) (result *Result) {
	defer func() {
		if cause := recover(); cause != nil {
			result = NewResult(job.Name, job.From)
			result.Error = fmt.Sprintf("a fault in revs itself, which we would like to hear of: %v\n%s",
				cause, debug.Stack())
		}
	}()
	result, _ = Run(ctx, job) // The only error is ctx's, which RunAll sees for itself.
	return result
}
