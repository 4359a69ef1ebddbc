const SIZE = 100;
const context = document.createElement("canvas").getContext("2d");

/** In ems of the book's type. */
export function widthOfText(text: string): number {
  if (!context) return text.length / 2;
  context.font = `${SIZE}px "Tersitu Tilde", Cardo, "Tersitu Mono", serif`;
  return context.measureText(text).width / SIZE;
}
