import { pattern } from 'betterest';

export default {
  'no asMutable': () =>
    pattern('$X.asMutable()', ({ captures }) => `Use thaw(${captures.X}).`)
      .include('src/**/*.js')
      .fix('thaw($X)'),
};
