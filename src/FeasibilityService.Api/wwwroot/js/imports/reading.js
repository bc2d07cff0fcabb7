// What the user has decided about how to read some files, as the query of each import route.

const FACTORY_TABLES = ['machines', 'routings', 'capacities', 'horizon'];

export class Reading {
  /** @type {Record<string, string>} The date order, decimal mark, separator and encoding. */
  options = {};
  /** @type {Map<string, { columns: Map<string, string>, units: Map<string, string>, sheet?: string }>} By table. */
  #tables = new Map();

  /** Gives a column a meaning. Any other column that the user gave it loses it. */
  setMeaning(table, letter, member) {
    const { columns } = this.#of(table);
    for (const [other, meaning] of columns) {
      if (meaning === member && member !== 'ignore') columns.delete(other);
    }
    columns.set(letter, member);
  }

  setUnit(table, member, unit) {
    const { units } = this.#of(table);
    if (unit) units.set(member, unit);
    else units.delete(member);
  }

  /** Choices about the old sheet's columns say nothing of the new one's. */
  setSheet(table, sheet) {
    this.#tables.set(table, { columns: new Map(), units: new Map(), sheet });
  }

  /** For when another file is picked. A workbook holds all tables. */
  forget(part) {
    if (part === 'workbook') this.#tables.clear();
    else this.#tables.delete(part);
  }

  previewQuery() {
    return this.#query([...FACTORY_TABLES, 'orders']);
  }

  factoryQuery() {
    return this.#query(FACTORY_TABLES);
  }

  ordersQuery() {
    const { sheets, ...query } = this.#query(['orders']);
    return { ...query, sheet: this.#of('orders').sheet };
  }

  #of(table) {
    if (!this.#tables.has(table)) this.setSheet(table, undefined);
    return this.#tables.get(table);
  }

  #query(tables) {
    const entries = describe => tables.flatMap(table => describe(table, this.#of(table))).join();
    return {
      ...this.options,
      columns: entries((table, { columns }) => [...columns].map(([letter, member]) => `${table}.${member}:@${letter}`)),
      units: entries((table, { units }) => [...units].map(([member, unit]) => `${table}.${member}:${unit}`)),
      sheets: entries((table, { sheet }) => (sheet ? [`${table}:${sheet}`] : [])),
    };
  }
}
