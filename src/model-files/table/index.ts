export type { Column, ColumnOptions, Table, TableError, TableOptions } from "./options.ts"
export { columnReader, parseTable, readColumn, readTable, tableReader } from "./readTable.ts"
