package format_test

import (
	"archive/zip"
	"io"
	"io/fs"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/colonnade-vrp/colonnade/format"
)

const firstSheet = "xl/worksheets/sheet1.xml"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// newWorkbook takes each sheet's name and then its rows, with commas between cells.
func newWorkbook(t testing.TB, sheets ...string) *excelize.File {
	book := excelize.NewFile()
	if err := book.SetSheetName("Sheet1", sheets[0]); err != nil {
		t.Fatal(err)
	}
	for ; len(sheets) > 0; sheets = sheets[2:] {
		must(book.NewSheet(sheets[0]))
		for i, line := range strings.Split(sheets[1], "\n") {
			var row []any
			for cell := range strings.SplitSeq(line, ",") {
				if number, err := strconv.ParseFloat(cell, 64); err == nil && cell != "inf" {
					row = append(row, number)
				} else {
					row = append(row, cell)
				}
			}
			if err := book.SetSheetRow(sheets[0], "A"+strconv.Itoa(i+1), &row); err != nil {
				t.Fatal(err)
			}
		}
	}
	return book
}

func saved(book *excelize.File) string { return must(book.WriteToBuffer()).String() }

func workbook(t testing.TB, sheets ...string) string { return saved(newWorkbook(t, sheets...)) }

// sampleWorkbook stores its times as spreadsheets do: as parts of a day, with a format.
func sampleWorkbook(t testing.TB) string {
	book := newWorkbook(t,
		"Stops", "Monday\nname,x,y,demand,open,close,service\nhub,0,0,0,0.25,1.25,\na,3,4,0.30000000000000004,0.395833333333333,0.5,45",
		"Vehicles", "name,count,capacity\nvan,2,10")
	for cells, style := range map[[2]string]*excelize.Style{
		{"E3", "E4"}: {NumFmt: 20},
		{"F3", "F4"}: {CustomNumFmt: new(`[$-409][h]:mm;@`)},
		{"G4", "G4"}: {CustomNumFmt: new(`0 "days or hours";[Red]0`)},
	} {
		if err := book.SetCellStyle("Stops", cells[0], cells[1], must(book.NewStyle(style))); err != nil {
			t.Fatal(err)
		}
	}
	if err := book.MergeCell("Stops", "A1", "G1"); err != nil {
		t.Fatal(err)
	}
	return saved(book)
}

func archiveOf(book string) *zip.Reader {
	return must(zip.NewReader(strings.NewReader(book), int64(len(book))))
}

func partOf(book, name string) string { return string(must(fs.ReadFile(archiveOf(book), name))) }

func withPart(t testing.TB, book, name, content string) string {
	var out strings.Builder
	w := zip.NewWriter(&out)
	must(io.WriteString(must(w.Create(name)), content))
	for _, part := range archiveOf(book).File {
		if part.Name == name {
			continue
		}
		if err := w.Copy(part); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// editedSample changes the XML of the sample's stops.
func editedSample(t testing.TB, pairs ...string) string {
	book := sampleWorkbook(t)
	return withPart(t, book, firstSheet, edit(partOf(book, firstSheet), pairs...))
}

func TestAWorkbookHasTimesAndFormulas(t *testing.T) {
	want := mustRead(t, "name,x,y,demand,window,service\nhub,0,0,0,6:00-30:00,\na,3,4,0.3,9:30-12:00,45\nname,count,capacity\nvan,2,10", format.Options{Speed: 60})
	for _, content := range []string{sampleWorkbook(t), editedSample(t, "<v>45</v>", "<f>9*5</f><v>45</v>")} {
		wantSame(t, mustRead(t, content, format.Options{Speed: 60, Warn: func(m string) { t.Error(m) }}), want)
	}
}

func TestTheSheetsOfAWorkbook(t *testing.T) {
	list, fleet, _ := strings.Cut(stops, "\n\n")
	want := mustRead(t, stops, format.Options{})
	wantSame(t, mustRead(t, workbook(t, "All", stops), format.Options{}), want)
	week := workbook(t, "Notes", "hello", "Cars", fleet, "Monday", mapTable, "Tuesday", list)
	wantSame(t, mustRead(t, week, format.Options{Sheet: "tuesday"}), want)
	if got := warningsOf(t, week, format.Options{Sheet: "Tuesday"}); !strings.Contains(got, `the sheet "Notes" is not read`) {
		t.Errorf("got the warnings %q", got)
	}
	_, err := tryRead(week, format.Options{})
	wantError(t, err, `f: the sheets "Monday" and "Tuesday" both list stops: choose one with --sheet`)
	_, err = tryRead(week, format.Options{Sheet: "Friday"})
	wantError(t, err, `f: there is no sheet "Friday", only "Notes", "Cars"`)
	_, err = tryRead(stops, format.Options{Sheet: "Friday"})
	wantError(t, err, "f: --sheet is for a workbook")

	wantSame(t, mustRead(t, workbook(t, "Distances", namedMatrix, "Stops", placeless, "Travel times", edit(plainMatrix, "6", "7")), format.Options{Capacity: 5}),
		mustRead(t, placeless, format.Options{Capacity: 5, Distances: matrixFile(namedMatrix), Times: matrixFile(edit(plainMatrix, "6", "7"))}))
}

func TestWorkbookRefusals(t *testing.T) {
	book := sampleWorkbook(t)
	cutShort, _, _ := strings.Cut(partOf(book, firstSheet), `<row r="4"`)
	dated := newWorkbook(t, "Stops", stops)
	if err := dated.SetCellStyle("Stops", "B3", "B3", must(dated.NewStyle(&excelize.Style{NumFmt: 16}))); err != nil {
		t.Fatal(err)
	}
	wantRefusals(t, map[string]string{
		`f:4: the service "#REF!" is not a number (at sheet "Stops")`:     editedSample(t, "<v>45</v>", "<v>#REF!</v>"),
		"f:4: the service in column 7 is a formula with no stored value":  editedSample(t, "<v>45</v>", "<f>9*5</f><v/>"),
		"f:5: the x in column 2 is a formula with no stored value":        editedSample(t, "</sheetData>", `<row r="5"><c r="B5"><f>1</f></c></row></sheetData>`),
		"f:4: the close in column 6 is merged with another":               editedSample(t, "A1:G1", "F3:F4"),
		"f:3: the x in column 2 is a date":                                saved(dated),
		"f: the workbook is damaged: XML syntax error":                    withPart(t, book, firstSheet, cutShort),
		"f: the workbook is damaged: row 3 is out of place":               editedSample(t, `<row r="4"`, `<row r="3"`),
		"f: the workbook is damaged: zip":                                 book[:len(book)/2],
		"f: the file is a zip archive, but no xlsx workbook":              withPart(t, book, "xl/_rels/workbook.xml.rels", ""),
		"f: the workbook unpacks to more than the limit of 64 MiB":        withPart(t, book, firstSheet, strings.Repeat(" ", 65<<20)),
		"f: a part of the workbook has more XML tags than the limit of 4": withPart(t, book, "xl/styles.xml", strings.Repeat("<xf/>", 500_000)),
		"f: a part of the workbook has more XML tags than the limit of 1": withPart(t, book, firstSheet, strings.Repeat("<c/>", 1_100_000)),
		"f: the sheet spans more cells than the limit":                    editedSample(t, "</sheetData>", strings.Repeat(`<row><c r="XFD9"><v>1</v></c></row>`, 200)+"</sheetData>"),
		`f: the sheet "Fleet" has no header for vehicles`:                 workbook(t, "Stops", stops, "Fleet", "van,10"),
		"f: the table has no header":                                      workbook(t, "Stops", "1,2,3"),
	})
}
