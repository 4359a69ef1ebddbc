import {
  CellStyleModule,
  ClientSideRowModelModule,
  type ColDef,
  createGrid,
  type GridApi,
  type GridOptions,
  RenderApiModule,
  RowApiModule,
  RowAutoHeightModule,
  ScrollApiModule,
  TextEditorModule,
  themeQuartz,
} from "ag-grid-community";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Cursor, type Draft, widthOf, withBlock } from "../draft.ts";
import type { Mark } from "../messages.ts";
import { refuse, tell } from "../notices.ts";
import { quick } from "../python.ts";
import { copy } from "../saving.ts";
import { change, redo, typing, undo } from "../typing.ts";

interface Row {
  number: number;
}

const SPARE_ROWS = 3;
const FEWEST_COLUMNS = 4;
const LONG_MARK = 18; // characters
const MODULES = [
  CellStyleModule,
  ClientSideRowModelModule,
  RenderApiModule,
  RowApiModule,
  RowAutoHeightModule,
  ScrollApiModule,
  TextEditorModule,
];
// A word says what each colour says.
const WORDS: Partial<Record<Mark["kind"], string>> = {
  miss: "miss",
  fault: "refused",
  restored: "restored",
  tentative: "perhaps",
  suspect: "note",
};
const THEME = themeQuartz.withParams({
  fontFamily: "inherit",
  fontSize: 17,
  headerFontSize: 13,
  headerHeight: 24,
  rowHeight: 32,
  accentColor: "var(--blue)",
  rowHoverColor: "transparent",
  backgroundColor: "var(--sheet)",
  foregroundColor: "var(--ink)",
  headerTextColor: "var(--faint)",
  borderColor: "var(--rule)",
  columnBorder: true,
  wrapperBorderRadius: 0,
  borderRadius: 0,
  cellHorizontalPadding: 7,
  browserColorScheme: "light",
});

let grid: GridApi<Row> | undefined;
let marksAt = new Map<string, Mark[]>();
let lastCursor: Cursor = { row: 0, column: 0 };
/** The column in which a run of Tabs began. Enter goes back to it, as in Excel. */
let runBegan: number | null = null;

/** The cell that has the focus, or last had it. */
export function cursor(): Cursor {
  return lastCursor;
}

function textAt({ row, column }: Cursor): string {
  return typing.peek()?.draft.rows[row]?.[column] ?? "";
}

export function focusGrid(at: Cursor = lastCursor): void {
  lastCursor = at;
  grid?.ensureIndexVisible(lastCursor.row);
  grid?.setFocusedCell(lastCursor.row, String(lastCursor.column));
}

/** At the caret; or at the end of the cell, if it is not being typed in. */
export function insert(sign: string): void {
  if (!grid?.getEditingCells().length) {
    focusGrid();
    grid?.startEditingCell({ rowIndex: lastCursor.row, colKey: String(lastCursor.column), key: "F2" });
  }
  const input = document.querySelector<HTMLInputElement>(".grid .ag-cell-inline-editing input");
  input?.setRangeText(sign, input.selectionStart ?? 0, input.selectionEnd ?? 0, "end");
  input?.dispatchEvent(new Event("input"));
}

function element(tag: string, className: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function shown(at: Cursor): HTMLElement {
  const cell = element("div", "cell", "");
  cell.append(element("div", "typed", textAt(at) || "\u00a0"));
  for (const { kind, text } of marksAt.get(`${at.row} ${at.column}`) ?? []) {
    cell.classList.add(`has-${kind}`);
    if (text) cell.append(element("div", `mark mark-${kind}`, [WORDS[kind], text].filter(Boolean).join(": ")));
  }
  return cell;
}

function columnAt(column: number, rows: string[][], said: number): ColDef<Row> {
  const at = (row?: Row): Cursor => ({ row: row?.number ?? 0, column });
  const longest = rows.reduce((most, row) => Math.max(most, row.length > 1 ? (row[column]?.length ?? 0) : 0), 0);
  return {
    colId: String(column),
    // The first row is the header, but it scrolls away with the others.
    headerName: rows[0]?.[column] || `(${column + 1})`,
    flex: said > LONG_MARK ? 1.6 : said ? 1 : 0.3,
    minWidth: Math.min(Math.max(said ? 80 : 44, 14 + 7 * longest), 230),
    editable: true,
    autoHeight: true,
    valueGetter: ({ data }) => textAt(at(data)),
    valueSetter: ({ data, newValue }) => {
      change((draft) => withBlock(draft, at(data), [[String(newValue ?? "")]]));
      return true;
    },
    cellRenderer: ({ data }: { data?: Row }) => shown(at(data)),
  };
}

/** A column's width goes by how much is said of its cells. Of the lines' numbers, nothing is. */
function columnsFor({ rows }: Draft, marks: Mark[]): ColDef<Row>[] {
  const said = (column: number) =>
    marks.reduce((most, mark) => Math.max(most, mark.column === column ? mark.text.length : 0), marks.length ? 0 : 1);
  const width = Math.max(widthOf(rows) + 1, FEWEST_COLUMNS);
  return Array.from({ length: width }, (_, column) => columnAt(column, rows, said(column)));
}

const OPTIONS: GridOptions<Row> = {
  theme: THEME,
  defaultColDef: { sortable: false, resizable: false, suppressMovable: true, cellDataType: false },
  getRowId: ({ data }) => String(data.number),
  animateRows: false,
  suppressHeaderFocus: true,
  suppressColumnVirtualisation: true,
  suppressNoRowsOverlay: true,
  stopEditingWhenCellsLoseFocus: true,
  enterNavigatesVerticallyAfterEdit: true,
  ensureDomOrder: true,
  onCellFocused: ({ rowIndex, column }) => {
    if (rowIndex === null || !column) return;
    lastCursor = { row: rowIndex, column: Number(typeof column === "string" ? column : column.getColId()) };
  },
};

async function paste(event: ClipboardEvent): Promise<void> {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  const html = event.clipboardData?.getData("text/html") ?? "";
  if (grid?.getEditingCells().length && !html && !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const [at, name] = [lastCursor, typing.peek()?.name];
  const { value, refusal } = await quick.ask("pasted", { text, html });
  if (!value) return refuse(refusal);
  if (typing.peek()?.name !== name) return;
  const cells = value.rows.flat();
  if (value.remarks.length) tell(value.remarks.join("\n"));
  if (grid?.getEditingCells().length && cells.length === 1) return insert(cells[0] ?? "");
  grid?.stopEditing(true);
  const notes = value.remarks.map((remark) => `# note: As pasted: ${remark}`);
  change((draft) => {
    const heading = [...new Set([...draft.heading, ...value.heading, ...notes])];
    return withBlock({ ...draft, heading }, at, value.rows);
  });
}

function followRun(event: KeyboardEvent): void {
  const began = runBegan;
  if (event.key === "Tab" && !event.shiftKey) runBegan ??= lastCursor.column;
  if (event.key === "Enter" || (event.key.startsWith("Arrow") && !grid?.getEditingCells().length)) runBegan = null;
  if (event.key !== "Enter" || began === null || !grid) return;
  event.preventDefault();
  event.stopPropagation();
  const row = Math.min(lastCursor.row + 1, grid.getDisplayedRowCount() - 1);
  grid.stopEditing();
  focusGrid({ row, column: began });
}

function onKey(event: KeyboardEvent): void {
  followRun(event);
  if (grid?.getEditingCells().length) return;
  const last = Math.max(widthOf(typing.peek()?.draft.rows ?? []) - 1, 0);
  const key = event.ctrlKey || event.metaKey ? `Control ${event.key.toLowerCase()}` : event.key;
  const action = {
    "Control z": event.shiftKey ? redo : undo,
    "Control y": redo,
    "Control c": () => copy({ "text/plain": textAt(lastCursor) }, "The cell is copied."),
    Home: () => focusGrid({ ...lastCursor, column: 0 }),
    End: () => focusGrid({ ...lastCursor, column: last }),
    // Tab moves from cell to cell, as in Excel, so another key must lead out.
    Escape: () => document.querySelector<HTMLElement>(".keys button")?.focus(),
  }[key];
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}

/** The rows of `marks` are counted from the first of the draft's. */
export function Grid({ draft, marks }: { draft: Draft; marks: Mark[] }) {
  const holder = useRef<HTMLDivElement>(null);
  const shape = useRef("");
  useLayoutEffect(() => {
    const within = holder.current as HTMLDivElement;
    const made = createGrid(within, { ...OPTIONS, columnDefs: [], rowData: [] }, { modules: MODULES });
    made.setGridAriaProperty("label", "The cells of the fragment");
    grid = made;
    [lastCursor, runBegan] = [{ row: 0, column: 0 }, null];
    const onPaste = (event: ClipboardEvent) => {
      const isNew = !widthOf(typing.peek()?.draft.rows ?? []) && !document.activeElement?.matches("input, textarea");
      if (isNew || within.contains(document.activeElement)) paste(event);
    };
    const keepTyping = () => made.stopEditing();
    document.addEventListener("paste", onPaste);
    addEventListener("pagehide", keepTyping);
    within.addEventListener("pointerdown", () => {
      runBegan = null;
    });
    within.addEventListener("keydown", onKey, { capture: true });
    return () => {
      document.removeEventListener("paste", onPaste);
      removeEventListener("pagehide", keepTyping);
      made.destroy();
    };
  }, []);
  useLayoutEffect(() => {
    marksAt = Map.groupBy(marks, (mark) => `${mark.row} ${mark.column}`);
    const columns = columnsFor(draft, marks);
    const widths = JSON.stringify(columns.map((column) => [column.headerName, column.minWidth, column.flex]));
    // New columns would end the typing in a cell, so a mere change of width waits.
    const mayWait = grid?.getEditingCells().length && JSON.parse(shape.current).length >= columns.length;
    if (widths !== shape.current && !mayWait) {
      shape.current = widths;
      grid?.setGridOption("columnDefs", columns);
    }
    const height = draft.rows.length + SPARE_ROWS;
    if (height !== grid?.getDisplayedRowCount()) {
      const old = grid?.getGridOption("rowData") ?? [];
      grid?.setGridOption(
        "rowData",
        Array.from({ length: height }, (_, number) => old[number] ?? { number }),
      );
    }
    grid?.refreshCells({ force: true });
  }, [draft, marks]);
  useLayoutEffect(() => {
    if (!widthOf(draft.rows) && document.activeElement === document.body) focusGrid();
  }, []);
  return <div ref={holder} class="grid" />;
}
