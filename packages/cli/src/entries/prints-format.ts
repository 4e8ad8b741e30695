// Not taken from the reporters or the parser, which the supervisor must not load.
const FORMAT = /(^|\0)(-[a-zA-Z]*?R[=\0]?|--[rR]eporter[=\0])(json|github|sarif|gitlab|junit|markdown)(\0|$)/;
const PRINTS_NO_REPORT = /^(-h|--help|--dry-?[rR]un)$/;

/** Whether this command line sends a machine format to standard output. */
export function printsFormat(argv: string[]): boolean {
  const flags = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  return FORMAT.test(flags.join('\0')) && !flags.some((flag) => PRINTS_NO_REPORT.test(flag));
}
