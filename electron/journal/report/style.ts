import { html } from './html.ts';

export const STYLE = html`<style>
  @page {
    size: A4;
    margin: 15mm;
    @bottom-right {
      content: counter(page) ' / ' counter(pages);
      font:
        8pt system-ui,
        sans-serif;
    }
  }
  body {
    max-width: 180mm;
    margin: 12mm auto;
    background: #fff;
    color: #191d22;
    font:
      9.5pt / 1.35 system-ui,
      sans-serif;
    font-variant-numeric: tabular-nums;
    overflow-wrap: anywhere;
  }
  @media print {
    body {
      margin: 0 auto;
    }
  }
  h1 {
    margin: 0;
    font-size: 17pt;
  }
  h2 {
    margin: 5mm 0 1.5mm;
    font-size: 11.5pt;
    break-after: avoid;
  }
  p {
    margin: 1mm 0;
  }
  dl,
  dd,
  figure {
    margin: 0;
  }
  dt,
  .note,
  th,
  figcaption span {
    color: #4c545e;
    font-size: 8.5pt;
  }
  dl {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: 1.5mm 4mm;
    margin-top: 3mm;
    break-inside: avoid;
  }
  .energy {
    grid-template-columns: repeat(4, 1fr);
  }
  .energy div {
    padding: 1.5mm 3mm;
    border: 1px solid #c6cad0;
  }
  .energy b {
    display: block;
    font-size: 15pt;
  }
  figure {
    margin-top: 2mm;
    break-inside: avoid;
  }
  figcaption {
    display: flex;
    flex-wrap: wrap;
    gap: 0 3mm;
    align-items: baseline;
  }
  figcaption b {
    margin-right: auto;
  }
  figcaption svg {
    width: 16px;
    vertical-align: middle;
  }
  figure > svg {
    display: block;
    width: 100%;
    overflow: visible;
  }
  text {
    fill: #4c545e;
    font-size: 10px;
    dominant-baseline: middle;
  }
  .end {
    text-anchor: end;
  }
  .middle {
    text-anchor: middle;
  }
  .approved,
  .rejected,
  .shed,
  .restored {
    fill: #17559c;
  }
  .alarm {
    fill: #c8161d;
    font-weight: 800;
  }
  path {
    fill: none;
  }
  .grid {
    stroke: #e0e2e6;
  }
  .limit {
    stroke: #191d22;
  }
  .curve {
    stroke-width: 1.4;
    stroke-linejoin: round;
  }
  .dashed {
    stroke-dasharray: 4 3;
  }
  .closed {
    stroke: #7f868f;
  }
  .bar {
    stroke: #464e58;
    stroke-width: 8;
  }
  table {
    width: 100%;
    border-collapse: collapse;
    font-size: 8.5pt;
  }
  tr {
    break-inside: avoid;
  }
  th,
  td {
    padding: 1mm 3mm 1mm 0;
    border-bottom: 1px solid #c6cad0;
    text-align: left;
    vertical-align: top;
  }
  td {
    min-width: 14mm;
  }
  .word {
    text-transform: capitalize;
  }
  th,
  .time,
  .operation {
    white-space: nowrap;
  }
  .time {
    width: 1%;
  }
  footer {
    break-before: avoid;
    break-inside: avoid;
    margin-top: 5mm;
  }
</style>`;
