import { defineFragment } from '../../kit/fragment';
import { AnalyzePlugin } from './analyze';

export const analyze = defineFragment({
  name: 'analyze',
  config: (_, { format }) => ({
    plugins: [new AnalyzePlugin(format && format !== 'esm' ? `report.${format}.html` : 'report.html')],
  }),
});
