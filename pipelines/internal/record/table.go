package record

// Summary is what an experiment's runs come to when they are taken together.
type Summary struct {
	Schema int     `json:"schema"`
	Tables []Table `json:"tables"` // those asked for, or else the runs grouped by the matrix's keys
	// Disagreements has a sentence for each pair of complete answers to one problem that differ.
	Disagreements []string `json:"disagreements,omitempty"`
}

// Table is ready to be shown: each row has one cell for each column.
type Table struct {
	Name    string   `json:"name"`
	Title   string   `json:"title,omitempty"`
	Columns []Column `json:"columns"`
	Rows    [][]Cell `json:"rows"`
	Notes   []string `json:"notes,omitempty"` // to show below it
}

// Column heads a column.
type Column struct {
	Title   string `json:"title"`
	LaTeX   string `json:"latex,omitempty"`   // the title as LaTeX source, if the user gave one
	Numeric bool   `json:"numeric,omitempty"` // its cells are figures, set flush right
}

// Cell is text to show and, for a figure, the number before it was rounded.
type Cell struct {
	Text  string   `json:"text"`
	Value *float64 `json:"value,omitempty"`
}
