// What the screen, `mtdc run` and the report say of a case with AC networks, where only the DC layer has a bound.

export const LOCAL_OPTIMUM = 'The AC/DC optimum is a local one, with no proven bound.';

export const AC_TOTALS_NOTE = `${LOCAL_OPTIMUM} Any cost or saving here rests on it, and the energy lost is that of the DC grid with its stations.`;
