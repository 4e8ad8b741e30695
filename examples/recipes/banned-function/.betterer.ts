import { pattern } from 'betterest';

// The fix rewrites the call, and adds no import.
export default {
  'no asMutable': () =>
    pattern('$X.asMutable()', ({ captures }) => `Use thaw(${captures.X}).`)
      .include('src/**/*.js')
      .fix('thaw($X)'),
};
