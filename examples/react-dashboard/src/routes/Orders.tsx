import { euros, orders } from '@/orders';

const tones = { open: 'warning', packing: 'primary', shipped: 'success' };

export default function Orders() {
  return (
    <div className="card card-body border-0 shadow-sm">
      <table className="table table-hover mb-0">
        <thead>
          <tr>
            {['Order', 'Tea', 'Tins', 'Total', 'Status'].map((title) => (
              <th key={title}>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {orders.map(({ order, tea, tins, total, status }) => (
            <tr key={order}>
              <td>{order}</td>
              <td>{tea}</td>
              <td>{tins}</td>
              <td>{euros(total)}</td>
              <td>
                <span className={`badge text-bg-${tones[status]}`}>{status}</span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
