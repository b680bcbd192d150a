package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
)

// printResult writes to standard output. It gathers the text first, so that
// plainText sees whole runes.
func printResult(write func(io.Writer) error) error {
	var text strings.Builder
	if err := write(&text); err != nil {
		return failure(err)
	}
	return printText(text.String())
}

func printText(text string) error {
	_, err := io.WriteString(plainText{os.Stdout}, text)
	return failure(fileError("write", "to standard output", err))
}

// printTable takes the headings as words. An empty cell shows a dash.
func printTable[T any](headings string, items []T, row func(T) []any) error {
	return printResult(func(w io.Writer) error {
		table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, strings.ReplaceAll(headings, " ", "\t"))
		for _, item := range items {
			var cells []string
			for _, cell := range row(item) {
				cells = append(cells, cmp.Or(oneLine(fmt.Sprint(cell)), "-"))
			}
			fmt.Fprintln(table, strings.Join(cells, "\t"))
		}
		return table.Flush()
	})
}

// printMessage prints a message of the API as one line of JSON.
func printMessage(message proto.Message) error {
	text, err := protojson.MarshalOptions{UseProtoNames: true, EmitDefaultValues: true}.Marshal(message)
	if err != nil {
		return failure(err)
	}
	// protojson varies its spaces on purpose.
	var line bytes.Buffer
	if err := json.Compact(&line, text); err != nil {
		return failure(err)
	}
	return printText(line.String() + "\n")
}
