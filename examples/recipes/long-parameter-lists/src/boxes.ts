export function volume(width: number, height: number, depth: number, count: number) {
  return width * height * depth * count;
}

export function label(width: number, height: number, depth: number, count: number, unit: string) {
  return `${volume(width, height, depth, count)} ${unit}`;
}
