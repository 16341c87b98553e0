/** Each line is a resource, its sub-resource, two actions, and the fields of its body. */
const RESOURCES = `
users sessions suspend reset-password email,firstName,lastName
teams members archive transfer name,slug
roles permissions assign clone name,scope
api-keys scopes revoke rotate label,expiresAt
organizations domains verify suspend name,billingEmail
customers addresses merge block email,phone,vatNumber
orders items cancel refund customerId,currency
invoices lines send void dueDate,customerId
payments attempts capture refund amount,currency
subscriptions addons pause resume planId,trialDays
plans prices publish retire name,interval
coupons redemptions activate expire code,percentOff
products variants publish duplicate title,sku
categories attributes move merge name,parentId
carts items checkout clear customerId,currency
reviews replies approve flag rating,text
shipments parcels dispatch track carrier,trackingNumber
warehouses bins open close name,city
suppliers contracts approve block name,iban
returns photos accept reject reason,orderId
projects milestones archive restore name,deadline
tasks comments complete assign title,priority
sprints goals start finish name,startsAt
boards columns share duplicate name,visibility
timesheets entries submit approve week,employeeId
tickets messages close escalate subject,severity
articles revisions publish translate title,markdown
surveys questions launch close title,audience
chats participants mute leave topic,isPrivate
notifications channels dismiss snooze text,recipientId
campaigns recipients schedule pause subject,senderName
leads notes convert qualify company,source
deals activities win lose value,stage
contacts tags unsubscribe enrich email,jobTitle
meetings attendees reschedule cancel startsAt,agenda
employees documents promote terminate salary,department
candidates interviews hire reject resumeUrl,position
expenses receipts reimburse reject amount,merchant
payrolls payslips run lock month,year
courses lessons enroll publish title,level
files versions rename restore filename,folderId
folders collaborators move share name,parentId
webhooks deliveries test disable url,secret
deployments logs rollback promote commitSha,environment
servers disks reboot resize hostname,region
backups snapshots restore verify retentionDays,databaseId
alerts rules acknowledge silence threshold,metric
reports charts export schedule title,dateRange
vehicles inspections reserve release licensePlate,mileage
bookings guests confirm cancel checkIn,roomType`;

/** 500 routes with no descriptions, as an untouched app has them. */
export const LARGE_API = RESOURCES.trim()
  .split('\n')
  .flatMap((line) => {
    const [resource, part, first, second, fields] = line.split(' ');
    const [all, one] = [`/api/${resource}`, `/api/${resource}/:id`];
    return [
      ...[`POST ${all}`, `PUT ${one}`].map((route) => ({ route, fields: fields.split(',') })),
      ...[`GET ${all}`, `GET ${one}`, `DELETE ${one}`, `POST ${one}/${first}`, `POST ${one}/${second}`]
        .concat(`GET ${one}/${part}`, `POST ${one}/${part}`, `DELETE ${one}/${part}/:partId`)
        .map((route) => ({ route, fields: [] })),
    ];
  });
