import rows from './orders.csv?typed';

export interface Order {
  order: string;
  day: string;
  tea: string;
  tins: number;
  total: number;
  status: 'open' | 'packing' | 'shipped';
}

export const orders = rows as unknown as Order[];

export const sum = (list: Order[], key: 'tins' | 'total') => list.reduce((all, order) => all + order[key], 0);

export const euros = (amount: number) => amount.toLocaleString('en', { style: 'currency', currency: 'EUR' });
