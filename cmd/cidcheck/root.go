package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"cidcheck/internal/gcpace"
	"cidcheck/internal/report"
)

func newRoot() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "cidcheck",
		Short: "Find counterexamples to policies",
		Long: `cidcheck finds counterexamples to policies: in Alloy 6 models, in an organisation's
roles, and in an architecture that handles personal data.

Exit codes: 0 all as expected, 1 a finding, 2 bad input or usage, 3 undecided.`,
		Example: `  cidcheck check finma governance
  cidcheck check bank.als --scope '5 but 8 steps'
  cidcheck init policy bank && cidcheck audit bank/policy.yaml`,
		Version:       report.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("cidcheck {{.Version}}\n")
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(commands()...)
	return root
}

// exitStatus ends a command that has already said all there is to say.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// exitWith turns the two results of a command's work into the one that cobra takes.
func exitWith(code report.Exit, err error) error {
	if err != nil || code == report.ExitOK {
		return err
	}
	return exitStatus(code)
}

// execute runs a command line and returns its exit code. The first Ctrl-C cancels the command's
// context; a second one ends the process.
func execute(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	// A closed pipe becomes an error of the write, so that files and external solvers are tidied up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	gcpace.Start()

	root := newRoot()
	root.SetArgs(args)
	err := root.ExecuteContext(ctx)
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	if errors.Is(err, syscall.EPIPE) {
		return int(report.ExitBadInput) // the reader has gone, as after "| head", and needs no message
	}
	code := report.ExitOK
	for _, message := range report.Messages("", err) {
		fmt.Fprintln(os.Stderr, message)
		code = code.Worse(message.Exit())
	}
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		code = report.ExitUndecided
	}
	return int(code)
}
