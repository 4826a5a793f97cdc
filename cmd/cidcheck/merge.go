package main

import (
	"errors"

	"github.com/spf13/cobra"

	"cidcheck/cmd/cidcheck/internal/command/audit"
	"cidcheck/cmd/cidcheck/internal/command/merge"
	"cidcheck/cmd/cidcheck/internal/output"
)

func newMergeCommand() *cobra.Command {
	var to output.Options
	cmd := &cobra.Command{
		Use:   "merge REPORT...",
		Short: "Join the JSON reports of shards into one, in any format",
		Long: `Join the JSON reports of check or audit with --shard I/N into the report of the whole run. A missing or
repeated shard, or reports of different inputs, are refused.

Given one whole report of check, audit or privacy, write it in another format.`,
		Example: `  cidcheck merge shard-*.json --baseline baseline.json --format junit --output report.xml
  cidcheck merge report.json --format markdown`,
		Args: arguments(1, -1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			return printResult(cmd, to, func(printer *output.Printer) (output.Result, error) {
				result, regressions, err := merge.Reports(paths, cmd.InOrStdin(), to.Strict)
				printer.Earlier = regressions
				if err == nil && to.Format == audit.CSV && output.OwnFormat(result, audit.CSV) == nil {
					return nil, usageError(cmd, errors.New("only a report of audit has the format csv"))
				}
				return result, err
			})
		},
	}

	addReportFlags(cmd, &to, audit.CSV)
	return cmd
}
