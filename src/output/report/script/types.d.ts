// The data that view_data/json.rs writes into the page, and the forms that the script gives them.
// All coordinates count from 0, and a range does not include its end.

declare const VIEW_DATA: {
  settings: Settings;
  /** Each has the record's index in the run, by which the other lists refer to it. */
  records: [
    id: number,
    name: string,
    start: number,
    end: number,
    background: number | null,
    file: string | null,
  ][];
  rows: [
    record: number,
    start: number,
    length: number,
    gc: number,
    at: number,
    label: string,
    value: string,
  ][];
  /** In `shape`, 1 stands for the reverse strand and 2 for an arrowhead. */
  genes: [
    record: number,
    start: number,
    length: number,
    shape: number,
    name: string,
    product: string,
  ][];
  /** The points of the records in order of id, as base64. view_data/points.rs gives the format. */
  points: string;
};

interface Settings {
  title: string;
  unit: string;
  measure: string;
  rowNoun: string;
  /** The name of the number that rows have besides GC, and whether it is drawn as bars. */
  valueName: string | null;
  plotsValue: boolean;
  /** Whether any row of the records is left out. */
  lacksRows: boolean;
  /** Whether rows are marked in a strip. They are not if they cover the whole record. */
  marksRows: boolean;
  classes: [name: string, colour: string][];
  /** As percentages. */
  thresholds: number[];
  /** The bases that one point stands for. */
  resolution: number;
  /** Sentences on what the data leave out. */
  limits: string[];
  colours: Record<
    "ink" | "muted" | "grid" | "line" | "region" | "gap" | "gene" | "geneEdge",
    string
  >;
}

interface Span {
  start: number;
  end: number;
}

/** A row that crosses the origin is two of these. `whole` is the range of the row itself. */
interface Row extends Span {
  whole: Span;
  gc: number;
  counted: number;
  label: string;
  value: string;
}

interface Gene extends Span {
  isReverse: boolean;
  hasHead: boolean;
  name: string;
  product: string;
}

/** A record, or the part of one that was scanned. */
interface ViewRecord extends Span {
  id: number;
  name: string;
  file: string | null;
  /** As a percentage. */
  background: number | null;
  /** The GC bases and the counted bases before each point, and then those of all. */
  gcBefore: Float64Array;
  countedBefore: Float64Array;
  /** Both are in order of start. */
  rows: Row[];
  genes: Gene[];
}

/** What the view shows. */
interface Place extends Span {
  record: ViewRecord;
}

/** A place, and where it lies across the picture, in pixels. */
interface Frame extends Place {
  left: number;
  right: number;
  x: (coordinate: number) => number;
}

/** Some adjacent points, taken together. */
interface Bin extends Span {
  gc: number;
  counted: number;
}

/** The SVG of one track, its height, and its keys in the legend. */
interface Drawn {
  svg: string;
  height: number;
  keys: Key[];
}

interface Key {
  words: string;
  colour: string;
  shape: "box" | "line" | "dashes";
}
