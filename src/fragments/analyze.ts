import { defineFragment } from '../fragment';
import { AnalyzePlugin } from '../plugins/analyze';

export const analyze = defineFragment()({
  activation: 'opt-in',
  config: (_, { format }) => ({
    plugins: [new AnalyzePlugin(format && format !== 'esm' ? `report.${format}.html` : 'report.html')],
  }),
});
