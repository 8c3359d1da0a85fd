// Writes the benchmark's second app: one screen, of which nearly all is MUI, Ant Design and Recharts.
import { writeApp } from './write-app.mjs';

const SCREEN = `import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import { AppBar, Autocomplete, Box, Button, Chip, Dialog, Slider, Tab, Tabs, TextField } from '@mui/material';
import { DatePicker, Form, Select, Table, Tree, Upload } from 'antd';
import { Bar, ComposedChart, Legend, Line, Tooltip, XAxis, YAxis } from 'recharts';

const rows = Array.from({ length: 50 }, (_, key) => ({ key, title: \`Gauge \${key}\`, level: (key * 7) % 23 }));
const chip = (key: number) => <Box data-panel={key} sx={{ pt: '10px' }}><Chip label={key} /></Box>;
const columns = [{ title: 'Number', dataIndex: 'key', render: chip }, { title: 'Level', dataIndex: 'level' }];

function Dashboard() {
  const [open, setOpen] = useState(false);
  return (
    <>
      <AppBar position="static"><Tabs value={0}><Tab label="Gauges" /></Tabs></AppBar>
      <Button onClick={() => setOpen(true)}>Filter</Button>
      <Dialog open={open} onClose={() => setOpen(false)}>
        <Autocomplete options={rows.map(({ title }) => title)} renderInput={(props) => <TextField {...props} />} />
        <Slider />
        <Form><DatePicker /><Select options={[]} /><Upload /><Tree treeData={rows} /></Form>
      </Dialog>
      <ComposedChart width={600} height={200} data={rows}>
        <XAxis dataKey="key" /><YAxis /><Tooltip /><Legend /><Bar dataKey="level" /><Line dataKey="level" />
      </ComposedChart>
      <Table columns={columns} dataSource={rows} pagination={false} />
    </>
  );
}

createRoot(document.body.appendChild(document.createElement('div'))).render(<Dashboard />);
`;

const PACKAGES = ['react', 'react-dom', '@mui/material', '@emotion/react', '@emotion/styled', 'antd', 'recharts'];
const dependencies = Object.fromEntries(PACKAGES.map((name) => [name, '*']));

export const generatePackages = (folder) =>
  writeApp(folder, { 'src/index.tsx': SCREEN, 'package.json': { name: 'app', private: true, dependencies } });
