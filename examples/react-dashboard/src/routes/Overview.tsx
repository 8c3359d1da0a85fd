import { euros, orders, sum } from '@/orders';
import styles from './Overview.module.css';

const figures = [
  { label: 'Revenue', icon: 'fa-coins', value: euros(sum(orders, 'total')) },
  { label: 'Tins sold', icon: 'fa-mug-hot', value: sum(orders, 'tins') },
  { label: 'To ship', icon: 'fa-truck', value: orders.filter((order) => order.status !== 'shipped').length },
];

const days = [...new Set(orders.map((order) => order.day))].map((day) => ({
  day,
  total: sum(
    orders.filter((order) => order.day === day),
    'total',
  ),
}));
const best = Math.max(...days.map(({ total }) => total));

export default function Overview() {
  return (
    <div className="row g-4">
      {figures.map(({ label, icon, value }) => (
        <div key={label} className="col-md-4">
          <div className="card card-body border-0 shadow-sm">
            <span className="text-secondary">
              <i className={`fa-solid ${icon} text-primary me-2`} />
              {label}
            </span>
            <strong className="fs-2">{value}</strong>
          </div>
        </div>
      ))}
      <div className="col-12">
        <section className="card card-body border-0 shadow-sm">
          <h2 className="h6 text-secondary">Revenue by day</h2>
          <div className={styles.chart}>
            {days.map(({ day, total }) => (
              <div key={day} className={styles.day}>
                <small>{euros(total)}</small>
                <div className={styles.bar} style={{ height: `${(12 * total) / best}rem` }} />
                {day}
              </div>
            ))}
          </div>
        </section>
      </div>
    </div>
  );
}
