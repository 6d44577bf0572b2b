export interface Sort {
  /** A column's id. */
  column: string;
  descending: boolean;
}

export interface PageRequest {
  start: number;
  count: number;
  sort?: Sort;
}

/** Some rows of a table that may have millions. */
export interface Page<Row> {
  total: number;
  start: number;
  rows: Row[];
}

const MAX_PAGE_ROWS = 2000;

export function pageOf<Row>(request: PageRequest, total: number, rowAt: (index: number) => Row): Page<Row> {
  const start = Math.max(0, Math.floor(request.start));
  const length = Math.max(0, Math.min(request.count, MAX_PAGE_ROWS, total - start));
  return { total, start, rows: Array.from({ length }, (_, offset) => rowAt(start + offset)) };
}
