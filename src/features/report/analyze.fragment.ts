import { defineFragment } from '../../kit/fragment';
import { AnalyzePlugin } from './analyze';

export const analyze = defineFragment()({
  activation: 'opt-in',
  config: (_, { format, engine }) => ({
    plugins: [new AnalyzePlugin(format && format !== 'esm' ? `report.${format}.html` : 'report.html', engine)],
  }),
});
