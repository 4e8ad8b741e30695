import { tsquery } from 'betterest';

// `:function` covers declarations, expressions, arrows, methods and function types.
export default {
  'at most four parameters': () =>
    tsquery(':matches(:function, Constructor)[parameters.length>4]', 'Take an options object.').include(
      'src/**/*.ts',
    ),
};
