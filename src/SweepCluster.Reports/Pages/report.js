for (const header of document.querySelectorAll("th")) {
  header.addEventListener("click", () => {
    const body = header.closest("table").tBodies[0];
    const sign = header.ariaSort === "ascending" ? -1 : 1;
    const textOf = (row) => row.cells[header.cellIndex].textContent;
    const compare = (a, b) => (Number.isNaN(a - b) ? a.localeCompare(b) : a - b);
    const rows = [...body.rows].sort((a, b) => !textOf(a) - !textOf(b) || sign * compare(textOf(a), textOf(b)));
    for (const other of header.parentNode.cells) other.ariaSort = null;
    header.ariaSort = sign > 0 ? "ascending" : "descending";
    body.append(...rows);
  });
}
